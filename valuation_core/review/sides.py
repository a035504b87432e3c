"""The printed words of whatever `prepaid diff --words` is given."""

from contextlib import ExitStack
from pathlib import Path

from valuation_core.errors import UserError
from valuation_core.files.folders import write_whole
from valuation_core.inputs.records.issued import find_revision
from valuation_core.inputs.settings import ISSUED_FILE
from valuation_core.outputs.html.words import printed_words
from valuation_core.review.redline import redline
from valuation_core.workspace import Workspace, named_valuation

_MEND = "Give PLAN/YEAR, PLAN/YEAR@REVISION, an issued.json, or a report's folder or HTML file."


def write_redline(names: tuple[str, str], output: Path | None, folder: Path | None) -> str:
    """Write the page, and say how much differs and where to see it."""
    found = redline(_words(names[0], folder), _words(names[1], folder), names)
    workspace = Workspace(Path.cwd()) if output else Workspace.find(folder)
    path = output or workspace.root / "reports" / "redline.html"
    write_whole(path, found.html.encode(), workspace)
    count = (
        f"Passages that differ: {found.changes:,}." if found.changes else "The words are the same."
    )
    return f"{count} Redline: {Workspace(Path.cwd()).shown(path)}"


def _words(name: str, folder: Path | None) -> list[str]:
    path = Path(name)
    if (named := named_valuation(name)) and not any(path.glob("*.html")):
        workspace, (plan, year, number) = Workspace.find(folder), named
        workspace.year_folder(plan, year)
        if number is None:
            return printed_words(_as_it_stands(workspace, plan, year))
        path = _kept(workspace, plan, year, number)
    elif path.name == ISSUED_FILE and path.is_file() and path.resolve().parent.name.isdecimal():
        year_folder = path.resolve().parent
        workspace = Workspace.find(folder or year_folder.parents[2])
        path = _kept(workspace, year_folder.parent.name, int(year_folder.name), None)
    return printed_words(_page(path, name).read_text("utf-8", "replace"))


def _kept(workspace: Workspace, plan: str, year: int, revision: int | None) -> Path:
    number, _ = find_revision(workspace, plan, year, revision)
    if not (folder := workspace.kept(plan, year, number)).is_dir():
        mend = "Restore it from version control or, if release 1.0 issued it, run: prepaid upgrade"
        raise UserError.at(workspace.shown(folder), f"is missing, and holds the words. {mend}")
    return folder


def _page(path: Path, name: str) -> Path:
    """Any output of a build stands for the HTML beside it."""
    if not path.exists():
        raise UserError.at(name, f"does not exist. {_MEND}")
    if path.is_file() and path.with_suffix(".html").is_file():
        return path.with_suffix(".html")
    is_folder = path.is_dir() or path.suffix == ".json"
    pages = (path if path.is_dir() else path.parent).glob("*-[0-9][0-9][0-9][0-9].html")
    if len(found := list(pages)) != 1 or not is_folder:
        raise UserError.at(name, f"has no report's HTML with it, which holds the words. {_MEND}")
    return found[0]


def _as_it_stands(workspace: Workspace, plan: str, year: int) -> str:
    from valuation_core.run.startup import preload

    preload("papermill", "nbconvert")
    from valuation_core.editor.preview import LiveReport

    with ExitStack() as stack:
        page = LiveReport(workspace, plan, year, stack, lambda _: None).page()
    if page.error:
        raise UserError.at("", page.error)
    return page.html
