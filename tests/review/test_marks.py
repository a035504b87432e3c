"""`prepaid review`, on a Word copy that a synthetic reviewer has marked."""

import copy
import re
from html import escape

import docx
import nbformat
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from tests.support.libreoffice import converted, needs_libreoffice
from tests.support.office import Office

BY = f'{nsdecls("w")} w:id="900" w:author="Reviewer" w:date="2030-09-01T00:00:00Z"'


def run(text, tag="t"):
    return f'<w:r {nsdecls("w")}><w:{tag} xml:space="preserve">{escape(text)}</w:{tag}></w:r>'


def track(document, marked):
    """`before[old|new]after` is one run's text, or part of it, with the change in brackets."""
    before, old, new, after = re.fullmatch(r"(.*)\[(.*)\|(.*)\](.*)", marked).groups()
    whole = before + old + after
    found = next(t for t in document.element.iter(qn("w:t")) if whole in (t.text or ""))
    head, _, tail = found.text.partition(whole)
    pieces = [run(head + before)]
    pieces += [f"<w:del {BY}>{run(old, 'delText')}</w:del>"] * bool(old)
    pieces += [f"<w:ins {BY}>{run(new)}</w:ins>"] * bool(new)
    for piece in [*pieces, run(after + tail)]:
        found.getparent().addprevious(parse_xml(piece))
    found.getparent().getparent().remove(found.getparent())


def sources(path):
    return [cell.source for cell in nbformat.read(path, 4).cells]


@needs_libreoffice
def test_marks_that_libreoffice_saved_are_traced_and_only_typed_words_are_applied(
    finished, tmp_path
):
    desk = finished[0].copy(tmp_path / "desk")
    office, document = Office(desk.root), docx.Document(desk.output(".docx"))
    assert document.settings.element.find(qn("w:trackRevisions")) is not None
    for change in ("Assets [are|stand at] ", "$[700|750],000", "fall [midyear|in July]"):
        track(document, change)
    track(document, "1,234,[567|000]")
    (remark,) = (each for each in document.paragraphs if each.text == "It runs on.")
    document.add_comment(remark.runs, "For how long?", "Reviewer")
    document.save(tmp_path / "marked.docx")
    (saved,) = converted([tmp_path / "marked.docx"], "docx", tmp_path)

    said = office.run("review", "tiny", 2030, saved)
    assert 'notebooks/summary.ipynb, cell 4\n  Reviewer changes "are" to "stand at"' in said
    assert 'more.ipynb, cell 4\n  Reviewer comments on "It runs on.": For how long?' in said
    assert 'notebooks/detail.ipynb, cell 4\n  Reviewer changes "567" to "000"' in said
    assert said.endswith("Tracked changes: 4. Comments: 1. --apply would make 2 of the changes.\n")
    assert not (drafts := desk.root / "notebooks/tiny/2030").exists()

    said = office.run("review", "tiny", 2030, saved, "--apply")
    assert "Not applied: it changes a figure" in said and "Applied: 2. Left for you: 2." in said
    assert sorted(path.stem for path in drafts.iterdir()) == ["method", "summary"]
    was = sources(desk.root / "notebooks/summary.ipynb")[3]
    assert sources(drafts / "summary.ipynb")[3] == was.replace(" are ", " stand at ")
    assert sources(drafts / "method.ipynb")[3].endswith("Payments fall in July.")
    assert "Applied: 0." in office.run("review", "tiny", 2030, saved, "--apply")


SOURCE = "**The fund's gap is {eval}`f.deficit`.** It covers {eval}`f.plan` and more, as in 2014."
PRINTED = "The fund’s gap is $3.0 million. It covers fees and tuition and more, as in 2014."


@pytest.fixture
def reviewing(desk):
    """Gives the cell after a review of the given paragraphs, and what was said."""

    def review(mark, source=SOURCE, printed=(PRINTED,)):
        desk.write("summary", "# Summary", source)
        document = docx.Document()
        for text in ("Section 1: Summary", *printed):
            document.add_paragraph(text)
        track(document, mark) if isinstance(mark, str) else mark(document)
        document.save(desk.root / "marked.docx")
        said = Office(desk.root).run("review", "tiny", 2030, desk.root / "marked.docx", "--apply")
        draft = desk.root / "notebooks/tiny/2030/summary.ipynb"
        return "\n".join(sources(draft)[2:]) if draft.exists() else None, said

    return review


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        ("[gap|shortfall]", "gap", "shortfall"),
        ("[The fund’s|Our]", "The fund's", "Our"),
        ("is [|about ]$", "is {", "is about {"),
        ("million[| today].", "`.**", "` today.**"),
        ("million.[| Act now.] It", ".** It", ".** Act now. It"),
        ("2014.[| See *A* `1`.]", "2014.", r"2014. See \*A\* \`1\`."),
        ("[ It covers|] fees", " It covers", ""),
        ("[Summary|Overview]", "# Summary", "# Overview"),
    ],
)
def test_typed_words_are_changed_and_the_markup_and_figures_are_kept(reviewing, change, old, new):
    assert reviewing(change)[0] == f"# Summary\n{SOURCE}".replace(old, new)


@pytest.mark.parametrize(
    "change",
    [
        "$[3|4].0",
        "[million|billion]",
        "is [|-]$3",
        "million[|s].",
        "[gap is $3.0 million|is fine]",
        "fees [and|or] tuition",
        "201[4|5]",
        "is [|$4.0 million, not ]$3",
        "Section [1|2]",
    ],
)
def test_a_changed_figure_is_never_applied(reviewing, change):
    cell, said = reviewing(change)
    assert cell is None
    assert "Not applied: it" in said and "figure" in said and "summary.ipynb, cell" in said


def test_lists_and_tables_are_edited_in_place(reviewing):
    source = "- One thing\n- Another\n  thing\n\n| Term | Meaning |\n|---|---|\n| Unit | A year |"

    def mark(document):
        track(document, "Another [thing|matter]")
        track(document, "A [year|term]")

    cell, _ = reviewing(mark, source, ("One thing", "Another thing", "Unit", "A year"))
    assert cell.endswith("Another\n  matter\n\n| Term | Meaning |\n|---|---|\n| Unit | A term |")


def add_a_paragraph(document):
    last = document.paragraphs[-1]._p
    last.addnext(added := copy.deepcopy(last))
    added.replace(added[0], parse_xml(f"<w:ins {BY}>{run('We agree.')}</w:ins>"))
    last.insert(0, parse_xml(f"<w:pPr {nsdecls('w')}><w:rPr><w:ins {BY}/></w:rPr></w:pPr>"))


def test_a_new_paragraph_is_added_only_once(reviewing, desk):
    assert reviewing(add_a_paragraph)[0].endswith("2014.\n\nWe agree.")
    said = Office(desk.root).run("review", "tiny", 2030, desk.root / "marked.docx", "--apply")
    assert "made already" in said and "Applied: 0." in said


def test_a_new_item_joins_its_list(reviewing):
    cell, _ = reviewing(add_a_paragraph, "- First\n- Second", ("First", "Second"))
    assert cell == "# Summary\n- First\n- Second\n- We agree."


@pytest.mark.parametrize(
    ("source", "printed", "change", "left"),
    [
        ("At $v^n$ it falls.", ["At  it falls."], "[falls|rises]", "At $v^n$ it rises."),
        ("Unit\n: A year", ["Unit", "A year"], "[year|term]", "Unit\n: A term"),
        (":::{tip} Old\nText\n:::", ["Old", "Text"], "[Old|New]", ":::{tip} New\nText\n:::"),
        ("- One\n- Two\n- Six", ["One", "Two", "Six"], "[Two|]", "- One\n- Six"),
        ("## Later", ["Later"], "[Later|]", None),
        ("**All** of it.", ["All of it."], "[All of it.|]", None),
    ],
)
def test_any_kind_of_block_is_edited_and_none_is_left_empty(
    reviewing, source, printed, change, left
):
    assert reviewing(change, source, printed)[0] == "# Summary" + (f"\n{left}" if left else "")


def test_an_edit_that_was_not_tracked_is_pointed_out(reviewing):
    assert "not tracked" not in reviewing(lambda _: None)[1]
    _, said = reviewing(lambda _: None, printed=[PRINTED.replace("covers", "omits")])
    assert "or not tracked:\n  notebooks/summary.ipynb, cell 4" in said


def test_a_briefing_is_not_sought_in_the_word_copy(desk, reviewing):
    desk.write(
        "briefing", "# Briefing", SOURCE, "The board alone is told of this other matter today."
    )
    Office(desk.root).run("draft", "tiny", 2030, "briefing")
    assert "briefing" not in reviewing(lambda _: None)[1].replace(str(desk.root), "")


def test_a_change_to_words_that_have_since_been_rewritten_is_only_listed(reviewing):
    cell, said = reviewing("[gap|shortfall]", source=SOURCE.replace("covers", "includes"))
    assert cell is None
    assert "its cell has changed since" in said and "Tracking is off" in said


def test_a_file_that_is_no_word_document_is_refused(office):
    (path := office.root / "marked.docx").write_text("plain")
    assert "Save it from Word" in office.refusal("review", "tiny", 2030, path)
