"""`prepaid diff --words`."""

import shutil

from tests.support.desk import soup
from tests.support.office import Office
from valuation_core.review.redline import redline


def marks(html):
    return [(each.name, each.text) for each in soup(html).select("del, ins")]


def test_changed_words_are_marked_within_their_paragraph_and_the_rest_is_folded():
    same = [f"Paragraph {n}." for n in range(9)]
    was = [*same, "The deficit is $3 million today.", "Gone <b>."]
    now = [*same, "Wholly new words.", "The deficit is $4 million today."]
    found = redline(was, now, ("a", "b"))
    assert marks(found.html) == [
        ("ins", "Wholly new words."),
        ("del", "$3"),
        ("ins", "$4"),
        ("del", "Gone <b>."),
    ]
    assert found.changes == 3
    assert soup(found.html).summary.text == "8 unchanged"


def test_a_build_or_a_kept_revision_is_compared_with_the_report_as_it_stands(finished, tmp_path):
    desk = finished[0].copy(tmp_path / "desk")
    office = Office(desk.root)
    params = office.path("tiny/2030/valuation.yaml")
    unsigned = params.read_bytes()
    office.sign("tiny", 2030)
    office.issue("tiny", 2030)
    params.write_bytes(unsigned)
    assert "revision-1  is missing" in office.refusal("diff", "--words", "tiny/2030@1", "x")
    shutil.copytree(desk.folder, desk.root / "issued/tiny/2030/revision-1")
    assert "The words are the same." in office.run("diff", "--words", desk.folder, "tiny/2030@1")
    for number in (0, 2):
        refusal = office.refusal("diff", "--words", f"tiny/2030@{number}", "x")
        assert f"no revision {number}. Issued: 1" in refusal
    office.path("tiny/2030/issued.json").unlink()

    desk.edit("notebooks/method.ipynb", "midyear", "in July")
    said = office.run("diff", "--words", desk.output(".pdf"), "tiny/2030")
    assert said.startswith("Passages that differ: 1.")
    page = (desk.root / "reports/redline.html").read_text("utf-8")
    assert marks(page) == [("del", "midyear."), ("ins", "in July.")]
