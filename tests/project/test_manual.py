"""The manual's links lead somewhere, its commands exist, and the README counts honestly."""

import re
import shlex
from functools import cache

import pytest
import typer
from markdown_it import MarkdownIt

from tests.support.manual import CHAPTERS, ROOT, blocks
from valuation_core import load
from valuation_core.cli import app

README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/**/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@cache
def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def inline(page):
    return [child for token in tokens(page) for child in token.children or ()]


def links(page):
    return [link for each in inline(page) if (link := each.attrGet("href") or each.attrGet("src"))]


def anchors(page):
    """Those of the headings, as GitHub spells them."""
    found = tokens(page)
    titles = [found[n + 1].content for n, each in enumerate(found) if each.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def leads_somewhere(link, start):
    """`start` is the page that holds the link."""
    name, _, anchor = link.partition("#")
    target = start.parent / name if name else start
    return target.is_file() and (not anchor or anchor in anchors(target))


@each_page
def test_every_link_leads_to_a_file_and_a_heading(page):
    local = {link for link in links(page) if "://" not in link}
    assert [link for link in local if not leads_somewhere(link, page)] == []


def test_a_link_to_a_missing_page_or_heading_is_noticed():
    assert leads_somewhere("docs/methods.md#known-limits", README)
    assert not leads_somewhere("docs/methods.md#unknown-limits", README)
    assert not leads_somewhere("docs/method.md", README)


def test_every_page_that_the_code_its_messages_or_a_stored_workspace_names_is_there():
    folders = ("valuation_core", "notebooks", "templates", "params", "scripts", "benchmarks")
    files = [path for name in (*folders, "tests/fixtures") for path in (ROOT / name).rglob("*")]
    named = {
        (path.relative_to(ROOT).as_posix(), link.decode())
        for path in files
        if path.is_file() and path.suffix != ".pyc"
        for link in re.findall(rb"(?:docs/|\]\()([\w/-]+\.md(?:#[\w-]+)?)", path.read_bytes())
    }
    assert ("valuation_core/model/__init__.py", "methods.md") in named
    # Either form starts from docs/, since a link in a docstring is printed in the params reference.
    assert [each for each in named if not leads_somewhere(each[1], ROOT / "docs/params.md")] == []


def test_the_readme_leads_to_every_page_and_each_chapter_to_the_next():
    assert {ROOT / link.partition("#")[0] for link in links(README)} >= set(PAGES[1:])
    assert [links(page)[-1] for page in CHAPTERS[:-1]] == [page.name for page in CHAPTERS[1:]]


@each_page
def test_every_command_and_option_in_the_manual_exists(page):
    program = typer.main.get_command(app)
    lines = [line for kind, _, body in blocks(page) if kind != "text" for line in body.splitlines()]
    lines += [each.content for each in inline(page) if each.type == "code_inline"]
    for line in (line for line in lines if line.startswith("prepaid ")):
        _, name, *words = shlex.split(line, comments=True)
        command = program if name.startswith("--") else program.commands[name]
        known = {"--help", *(option for each in command.params for option in each.opts)}
        assert {word for word in (name, *words) if word.startswith("--")} <= known, line


def test_the_readme_counts_the_estimated_inputs_that_each_example_declares():
    rows = re.findall(
        r"^\| `(\S+)` \| ([\d, ]+) \|[^|]+\| (\d*) ?\|", README.read_text("utf-8"), re.M
    )
    counted = {
        (plan, int(year)): int(count or 0)
        for plan, years, count in rows
        for year in years.split(",")
    }
    folders = [path.parent for path in ROOT.glob("params/*/*/valuation.yaml")]
    examples = [(folder.parent.name, int(folder.name)) for folder in folders]
    assert counted == {each: len(load(*each, ROOT).params.estimated_inputs) for each in examples}
