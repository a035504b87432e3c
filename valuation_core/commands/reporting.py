"""Commands that build, edit and check reports."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valuation_core.commands.options import Briefing, Docx, Plan, WorkspaceFolder, Year, settings_of
from valuation_core.commands.progress import progress
from valuation_core.errors import UserError
from valuation_core.outputs.columns import print_rows
from valuation_core.workspace import Workspace

if TYPE_CHECKING:
    from valuation_core.inputs.settings import Settings
    from valuation_core.publish.build import Built
    from valuation_core.publish.verify import Verdict

app = typer.Typer()


@app.command()
def report(
    plan: Plan,
    year: Year,
    docx: Docx = False,
    briefing: Briefing = False,
    workspace: WorkspaceFolder = None,
) -> None:
    """Build one valuation report."""
    settings = settings_of(workspace, plan, year)
    from valuation_core.run.startup import assistant

    with progress() as announce, assistant() as pool:
        from valuation_core.publish.build import Extras, build

        target = settings.workspace.reports(plan, year)
        built = build(settings, Extras(docx, briefing), target, pool, announce)
    print_built(settings, built)


def print_built(settings: "Settings", built: "Built") -> None:
    _warn(built)
    print(f"\n{settings.plan.name}, {settings.year} ({built.standing.label.lower()})")
    print_rows([("", *headline) for headline in built.headlines], right={2})
    print(f"\nAlso written: {', '.join(path.name for path in built.files[1:])}")
    print(f"Report ({built.pages} pages): {_from_here(built.files[0])}")


@app.command()
def reports(
    docx: Docx = False, briefing: Briefing = False, workspace: WorkspaceFolder = None
) -> None:
    """Build the report of every plan and year, in parallel."""
    from valuation_core.publish.batch import build_all
    from valuation_core.publish.build import Extras

    rows, failed = [], False
    with progress() as announce:
        for each in build_all(Workspace.find(workspace), Extras(docx, briefing), announce):
            name = f"{each.plan} {each.year}"
            if built := each.built:
                print(f"Built {_from_here(built.files[0])}", file=sys.stderr)
                _warn(built)
                figures = "; ".join(f"{label} {value}" for label, value, _ in built.headlines[:4])
                rows.append((name, "built", str(built.pages), figures))
            else:
                print(f"Could not build {name}:\n{each.failure}", file=sys.stderr)
                rows.append((name, "FAILED", "", "See the message above."))
                failed = True
    print()
    print_rows([("Valuation", "Result", "Pages", "Headlines"), *sorted(rows)], right={2})
    raise typer.Exit(failed)


@app.command()
def verify(
    plan: Plan,
    year: Year,
    revision: Annotated[
        int | None, typer.Option(min=1, help="An issued revision other than the last.")
    ] = None,
    pdf: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Check this PDF against what was issued.")
    ] = None,
    census: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="The census as issued, if it has since been replaced."),
    ] = None,
    draft: Annotated[
        bool, typer.Option("--draft", help="Verify the last build, though the year was issued.")
    ] = False,
    workspace: WorkspaceFolder = None,
) -> None:
    """Rebuild a report in a scratch folder, and say whether it reproduces."""
    from valuation_core.inputs.records.issued import find_revision, revisions_of
    from valuation_core.run.startup import assistant

    found = Workspace.find(workspace)
    issued = len(revisions_of(found, plan, year))
    if draft and (pdf or revision):
        raise UserError.at("", "--draft cannot go with --pdf or --revision. Leave one out.")
    if pdf or revision:
        find_revision(found, plan, year, revision)
    if pdf:
        from valuation_core.publish.verify import verify_pdf

        _conclude(verify_pdf(found, plan, year, pdf, revision), "matches", "does not match")
    if draft or not issued:
        settings_of(workspace, plan, year)  # a fault in the params is told before the slow imports
    with progress() as announce, assistant() as pool:
        from valuation_core.publish.verify import Verifier

        verifier = Verifier(found, plan, year, pool, announce)
        if issued and not draft:
            verdict = verifier.revision(revision or issued, census or ())
        else:
            verdict = verifier.latest_build()
    _conclude(verdict, "reproduces", "does not reproduce")


def _conclude(verdict: "Verdict", passes: str, fails: str) -> None:
    others = ", ".join(verdict.other_bytes)
    finding = {
        "same bytes": f"{passes}: {verdict.covers} is identical, byte for byte",
        "same contents": f"{passes}: the same {verdict.compared}, in other bytes ({others})",
        "different": fails,
    }
    print(f"{verdict.subject} {finding[verdict.kind]}.")
    for line in verdict.differences + verdict.notes:
        print(f"  {line}")
    raise typer.Exit(verdict.kind == "different")


@app.command()
def preview(
    plan: Plan,
    year: Year,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 0,
    pages: Annotated[bool, typer.Option("--pdf", help="Start on the PDF's pages.")] = False,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
    workspace: WorkspaceFolder = None,
) -> None:
    """Show a report in the browser, and refresh it whenever a file is saved."""
    found = Workspace.find(workspace)
    found.year_folder(plan, year)
    from valuation_core.run.startup import preload

    preload("papermill", "nbconvert")
    from valuation_core.editor import preview

    def opened(url: str) -> None:
        url += "pages" * pages
        print(f"Previewing at {url} (Ctrl-C stops it)", flush=True)
        if browser:
            typer.launch(url)

    with progress() as announce:
        preview.preview(found, plan, year, port, opened, announce)


@app.command()
def customize(
    plan: Plan,
    section: Annotated[str, typer.Argument(help="The notebook's name, such as summary.")],
    year: Annotated[int | None, typer.Option(help="Copy it for this year only.")] = None,
    workspace: WorkspaceFolder = None,
) -> None:
    """Copy a shared section for one plan, or one year, to edit."""
    from valuation_core.narrative.drafting.drafts import customize

    copy = customize(Workspace.find(workspace), plan, section, year)
    print(f"Edit {_from_here(copy)}. Delete it to go back to the shared section.")


def _warn(built: "Built") -> None:
    for line in built.doubts:
        print(line, file=sys.stderr)
    for warning in built.warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _from_here(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
