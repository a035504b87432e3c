"""Fixtures for writing sections and reading what they build."""

import datetime
from contextlib import ExitStack

import pytest

from tests.support.desk import ASSETS, PLAN, VALUATION, Desk, chart, png, table
from tests.support.once import once
from valuation_core.workspace import Workspace

HOSTILE = """=1+1 <b>x</b> {{ 7*7 }} {eval}`6*7` *y* [z](#q) "}</style> &amp;"""


@pytest.fixture
def desk(tmp_path):
    return Desk.create(tmp_path / "desk")


class Author:
    """Writes the summary and sets it, on one kernel that many tests share."""

    def __init__(self, desk, live):
        self.desk, self.live = desk, live

    def page(self, *cells):
        self.desk.write("summary", *cells)
        return self.live.page()

    def html(self, *cells):
        page = self.page(*cells)
        assert not page.error, page.error
        return page.html

    def pdf(self, *cells):
        from valuation_core.outputs.pdf.printing import print_pdf

        return print_pdf(self.html(*cells), "{}", datetime.date(2030, 6, 30))


@pytest.fixture(scope="session")
def shared_author(tmp_path_factory):
    from valuation_core.editor.preview import LiveReport

    desk = Desk.create(tmp_path_factory.mktemp("author"))
    with ExitStack() as stack:
        yield Author(desk, LiveReport(Workspace(desk.root), "tiny", 2030, stack, lambda _: None))


@pytest.fixture
def author(shared_author):
    """Whatever a test changes in the shared workspace is put back afterward."""
    root = shared_author.desk.root
    before = {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}
    yield shared_author
    after = {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}
    changed = {path for path in before | after if before.get(path) != after.get(path)}
    for path in changed:
        path.write_bytes(before[path]) if path in before else path.unlink()
    shared_author.live.forget(changed)


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """One build with every feature and output, and with markup in its params. Read only."""
    return once(tmp_path_factory, "finished", _finish)


def _finish(folder):
    desk = Desk.create(folder)
    quoted = "'" + HOSTILE + "'"
    firm = f"firm: {{name: {quoted}, address: [1 Main Street], color: '#7a1f3d', logo: logo.png}}"
    desk.edit(PLAN, "tuition_indexes:", f"{firm}\ntuition_indexes:")
    desk.put("params/tiny/logo.png", png("navy"))
    desk.put("notebooks/campus.png", png("green"))
    desk.edit(VALUATION, "[letter, summary]", "[letter, summary, detail, more, method]")
    desk.write(
        "summary",
        "# Summary",
        f"Assets are {ASSETS}.[^a] See [](#fees), [](#growth), [](#method) and [](#timing)."
        "\n\n[^a]: At market value.",
        "## Names\n\nPrepared by {eval}`v.settings.plan.firm.name`. A fee of $25 applies.",
        "- One\n- [Two](https://example.org/)\n\n| Term | Meaning |\n|---|---|\n| Unit | A year |",
        "![A green campus](campus.png)",
        chart(label="v.settings.plan.firm.name[:20]"),
    )
    desk.write("detail", "# Detail", table(label="v.settings.plan.firm.name"))
    desk.write(
        "more", "## Projection", "It runs on.", table("wide", columns=8, rows=4, landscape=True)
    )
    desk.write("method", "# Appendix: Method", "(timing)=\n## Timing\n\nPayments fall midyear.")
    desk.write("briefing", "# The fund grows", f"It holds {ASSETS}.", chart(), "# Fees", table())
    return desk, desk.build("--docx", "--briefing", cold=True)
