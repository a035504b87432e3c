"""What an author types, and what is set."""

import base64
import re

import nbformat
import pytest

from tests.support.desk import ASSETS, VALUATION, Code, chart, png, soup, table, words


def set_text(author, *cells):
    return words(soup(author.html("# Summary", *cells)).main.text).removeprefix(
        "Section 1 Summary "
    )


def test_an_inline_expression_prints_its_value(author):
    assert (
        set_text(author, f"Assets are {ASSETS} in {{eval}}`year`.")
        == "Assets are $700,000 in 2030."
    )


def test_expressions_work_in_headings_tables_lists_and_footnotes(author):
    cell = (
        "## A {eval}`1`\n\n| {eval}`2` |\n|-|\n| {eval}`3` |\n\n- {eval}`4`[^n]\n\n[^n]: N{eval}`5`"
    )
    assert set_text(author, cell) == "A 1 2 3 4N5"


def test_dollar_signs_stay_dollar_signs(author):
    main = soup(author.html("# Summary", r"From $5 **up** to $7, or \$9.")).main
    assert str(main.p).endswith(">From $5 <strong>up</strong> to $7, or $9.</p>")


def test_quotes_curl_around_a_value_as_around_a_word(author):
    assert set_text(author, "\"{eval}`str('it')`\" is {eval}`str('it')`'s") == "“it” is it’s"


def test_only_if_leaves_out_a_cell_without_evaluating_the_rest(author):
    cells = "{eval}`only_if(False)` No {eval}`1 / 0`.", "{eval}`only_if(True)`\n## Kept\nYes."
    main = soup(author.html("# Summary", *cells)).main
    assert [tag.text for tag in main.select("h2, p")] == ["Kept", "Yes."]


def test_comments_are_not_printed(author):
    assert set_text(author, "<!-- check this -->\n\n% and this\n\nSeen<!-- not -->.") == "Seen."


def test_a_typed_figure_draws_a_warning_that_names_the_cell(author):
    page = author.page("# Summary", "Fine.", "It is $63.0 million, or 52.6%, as in 2021.")
    assert [warning.split(" is typed")[0] for warning in page.warnings] == [
        "notebooks/summary.ipynb, cell 5  $63.0",
        "notebooks/summary.ipynb, cell 5  52.6%",
    ]


def test_a_typed_figure_can_be_marked_as_meant(author):
    page = author.page("# Summary", 'Full funding is {eval}`"100%"`.')
    assert page.warnings == ()
    assert "Full funding is 100%." in page.html


def test_what_a_cell_prints_is_a_warning_and_stays_off_the_page(author):
    page = author.page("# Summary", Code("print('debugging' * 2)"))
    assert page.warnings == (
        "notebooks/summary.ipynb, cell 4  printed this, which is left out: debuggingdebugging",
    )
    assert "debuggingdebugging" not in page.html


def test_a_heading_that_skips_a_level_draws_a_warning(author):
    (warning,) = author.page("# Summary", "### Deep").warnings
    assert warning.startswith("notebooks/summary.ipynb, cell 4  the heading 'Deep' skips a level")


def test_a_pasted_picture_is_embedded(author):
    data = base64.b64encode(png("red")).decode()
    cell = nbformat.v4.new_markdown_cell(
        "![Red](attachment:a.png)", attachments={"a.png": {"image/png": data}}
    )
    assert soup(author.html("# Summary", cell)).main.img["src"] == f"data:image/png;base64,{data}"


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (Code("1 / 0"), "ZeroDivisionError: division by zero"),
        (Code("import sys; sys.exit(0)"), "would skip the rest of the report"),
        (Code("exit()"), "name 'exit' is not defined"),
        (Code("input()"), "StdinNotImplementedError"),
        (Code("[1, 2]"), "shows [1, 2], which is not an exhibit"),
        (chart(values="(1.0, float('nan'), 2.0)"), "holds nan"),
        (table(label="f'Fee of {float(\"nan\")}'"), "holds nan in place of a figure"),
        ("{eval}`surplus`", "{eval}`surplus`: name 'surplus' is not defined"),
        ("{eval}`{}['fee']`", "KeyError: 'fee'"),
        ("{eval}`v.projection_frame()`", "a table cannot go in a sentence"),
        ("{eval}`None`", "None is not text"),
        ("{eval}`0.526`", "0.526 is not text"),
        ("{eval}`dollars(float('nan'))`", "a figure is nan"),
        ("{eval}`f'{float(\"nan\"):.1f}'`", "holds nan in place of a figure"),
        ("{eval}`year` {eval}`only_if(False)`", "only_if must be the cell's first expression"),
        ("{eval} `year`", "must be followed at once"),
        ("It is `f.surplus`.", "Write {eval}`f.surplus`"),
        ("{evl}`year`", "{evl} is not supported"),
        ("    {eval}`year`", "indented or fenced as code"),
        ("```{tab-set}\nx\n```", "directive is not supported"),
        ("<script>x</script>", "is not printed"),
        ("Text.[^lost]", "footnote [^lost] has no text"),
        ("See [](#sumary).", "#sumary is not in this report. Did you mean summary?"),
        ("[a file](notes.txt)", "cannot follow the link to notes.txt"),
        ("Text.\n\n(last)=", "(last)= labels nothing"),
        ("![Map](map.png)", "there is no image at notebooks/map.png"),
        ("![](map.png)", "needs a description"),
        ("![Map](letter.ipynb)", "not a readable PNG, JPEG or SVG"),
        (nbformat.v4.new_raw_cell("x"), "a raw cell is never printed"),
    ],
)
def test_a_fault_stops_the_build_and_names_its_notebook_and_cell(author, cell, message):
    page = author.page("# Summary", cell)
    assert page.error.startswith("notebooks/summary.ipynb, cell 4  ")
    assert message in page.error
    assert not page.html


def test_every_faulty_paragraph_is_named_at_once(author):
    page = author.page("# Summary", "{eval}`one` {eval}`two`", "{eval}`six`", Code("1 / 0"))
    places = [line.partition("  ")[0][-6:] for line in page.error.splitlines()]
    assert places == ["cell 4", "cell 4", "cell 5", "cell 6"]


@pytest.mark.parametrize("tag", ["skip-execution", "raises-exception"])
def test_no_tag_lets_a_cell_be_skipped_or_fail(author, tag):
    cell = nbformat.v4.new_code_cell("1 / 0", metadata={"tags": [tag]})
    assert "cell 4  ZeroDivisionError" in author.page("# Summary", cell).error


def test_a_section_cannot_lean_on_a_name_from_an_earlier_one(author):
    author.desk.write("letter", Code("borrowed = 1"))
    assert "name 'borrowed' is not defined" in author.page("# Summary", "{eval}`borrowed`").error


def test_an_exhibit_is_shown_once(author):
    error = author.page("# Summary", table(), table()).error
    assert "cell 5  fees is shown already, in notebooks/summary.ipynb, cell 4" in error


def test_a_reference_to_an_exhibit_close_at_hand_gives_only_its_number(author):
    page = author.page("# Summary", table("first"), "See [Table %s](#fees).", table("fees"))
    assert re.search(r'See <a href="#at-\d+">Table(&nbsp;|\s)2</a>\.', page.html)


def test_an_ambiguous_cross_reference_is_refused(author):
    assert "#summary names both" in author.page("# Summary", table("summary"), "[](#summary)").error


def test_the_first_section_needs_a_title(author):
    assert "must open with a '# Title' heading" in author.page("## Lesser").error


def test_words_before_the_first_title_continue_the_letter(author):
    assert "A caution." in soup(author.html("A caution.", "# Summary")).select_one(".letter").text


def test_a_damaged_notebook_is_named(author):
    author.desk.put("notebooks/letter.ipynb", "<<<<<<< HEAD")
    assert author.page("# Summary").error.startswith("notebooks/letter.ipynb  is not a readable")


def test_a_notebook_from_a_later_release_is_refused(author):
    author.desk.put("notebooks/letter.ipynb", '{"metadata": {"prepaid": {"format": 3}}}')
    assert "letter.ipynb  has format 3. Upgrade" in author.page("# Summary").error


def test_one_list_in_params_adds_removes_and_reorders_sections(author):
    author.desk.write("extra", "# Extra")
    author.desk.edit(VALUATION, "[letter, summary]", "[extra, summary]")
    author.live.forget({author.desk.root / VALUATION})
    page = soup(author.html("# Summary"))
    assert [h1.text for h1 in page.select("main h1")] == ["Section 1 Extra", "Section 2 Summary"]
    assert not page.select(".letter")
