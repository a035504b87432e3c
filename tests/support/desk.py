"""A small workspace on the synthetic tiny plan, and ways to read what it builds."""

import io
import json
import shutil
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import nbformat
import psutil
from bs4 import BeautifulSoup
from PIL import Image
from pypdf import PdfReader
from pypdfium2 import PdfDocument

from tests.support import command

ROOT = Path(__file__).parents[2]
PLAN, VALUATION = "params/tiny/plan.yaml", "params/tiny/2030/valuation.yaml"

PARAMETERS = """import os
plan = os.environ.get("PREPAID_PLAN", "not-selected")
year = int(os.environ.get("PREPAID_YEAR", "1999"))"""
SETUP = """from valuation_core import dollars, load, only_if
from valuation_core.exhibits.chart import Chart, Series
from valuation_core.exhibits.formats import DOLLARS
from valuation_core.exhibits.table import Column, Row, Table
v = load(plan, year)"""
ASSETS = '{eval}`dollars(v.results()["assets"])`'


class Code(str):
    """Marks a cell as code. Any other string is Markdown."""


def table(id="fees", label="'Fee'", columns=1, rows=1, landscape=False):
    heads = f"(Column('Item'), *[Column('Amount', DOLLARS)] * {columns})"
    body = f"(Row(({label}, *[1234567.0] * {columns})),) * {rows}"
    return Code(f"Table({id!r}, 'Fees by item', {heads}, {body}, landscape={landscape})")


def chart(id="growth", values="(1.0, 2.0, 4.0)", label="'Fund'"):
    series = f"(Series({label}, {values}),)"
    return Code(
        f"Chart({id!r}, 'The fund doubles', 'lines', (2031, 2032, 2033), {series}, DOLLARS,"
        " 'One rising line.')"
    )


def png(color):
    content = io.BytesIO()
    Image.new("RGB", (120, 40), color).save(content, "PNG")
    return content.getvalue()


@dataclass(frozen=True)
class Desk:
    root: Path

    @classmethod
    def create(cls, root):
        shutil.copytree(ROOT / "tests/fixtures/tiny/params", root / "params")
        shutil.copytree(ROOT / "templates", root / "templates")
        desk = cls(root.resolve())
        desk.write("letter", "We have valued the plan.")
        desk.write("summary", "# Summary", f"Assets are {ASSETS}.")
        return desk

    def copy(self, root):
        shutil.copytree(self.root, root)
        return Desk(root.resolve())

    def write(self, name, *cells):
        """The given cells are numbered from 3, after the parameters and the set-up."""
        new = nbformat.v4
        notebook = new.new_notebook(
            metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}},
            cells=[
                new.new_code_cell(PARAMETERS, metadata={"tags": ["parameters"]}),
                new.new_code_cell(SETUP, metadata={"tags": ["setup"]}),
                *(self._cell(cell) for cell in cells),
            ],
        )
        self.put(f"notebooks/{name}.ipynb", json.dumps(notebook))

    @staticmethod
    def _cell(cell):
        if isinstance(cell, Code):
            return nbformat.v4.new_code_cell(str(cell))
        return nbformat.v4.new_markdown_cell(cell) if isinstance(cell, str) else cell

    def put(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def edit(self, name, old, new):
        text = (self.root / name).read_text()
        assert old in text
        self.put(name, text.replace(old, new))

    def start(self, *arguments, **environment):
        return command.start(self.root, *arguments, **environment)

    def run(self, *arguments, cold=False, **environment):
        if cold or environment:
            done = command.run_cold(self.root, *arguments, **environment)
        else:
            done = command.run(self.root, *arguments)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    def build(self, *options, cold=False, **environment):
        done = self.run("report", "tiny", "2030", *options, cold=cold, **environment)
        assert done.returncode == 0, done.stderr
        return done

    @property
    def folder(self):
        return self.root / "reports/tiny/2030"

    def output(self, suffix):
        return self.folder / f"tiny-2030{suffix}"

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}


def soup(html):
    return BeautifulSoup(html, "html.parser")


def words(text):
    return " ".join(text.split())


def page_texts(pdf):
    return list(_page_texts(pdf if isinstance(pdf, bytes) else pdf.read_bytes()))


@cache
def _page_texts(content):
    return tuple(words(page.extract_text()) for page in PdfReader(io.BytesIO(content)).pages)


def long_text(pdf):
    """Twenty times as quick as `page_texts`, but it spells spaced capitals as D R A F T."""
    with PdfDocument(pdf) as pages:
        return words(" ".join(page.get_textpage().get_text_range() for page in pages))


def eventually(condition):
    """Wait for something that another process does. The limit only ends a failing test."""
    for _ in range(2400):
        if result := condition():
            return result
        time.sleep(0.05)
    raise AssertionError("it never happened")


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
