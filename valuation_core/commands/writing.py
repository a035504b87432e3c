"""Commands for writing a report's words."""

import re
from pathlib import Path
from textwrap import shorten
from typing import Annotated

import typer

from valuation_core.commands.options import Plan, WorkspaceFolder, Year, settings_of
from valuation_core.commands.progress import progress
from valuation_core.errors import UserError, suggest

app = typer.Typer()


@app.command()
def draft(
    plan: Plan,
    year: Year,
    sections: Annotated[
        list[str] | None, typer.Argument(help="The sections to draft. Without any, all of them.")
    ] = None,
    workspace: WorkspaceFolder = None,
) -> None:
    """Write this year's notebooks, with only the paragraphs that apply. No edit is lost."""
    settings = settings_of(workspace, plan, year)
    from valuation_core.editor.drafting import draft_report

    with progress():
        lines = draft_report(settings, sections or ())
    print("\n".join(lines))


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def lab(context: typer.Context, plan: Plan, year: Year, workspace: WorkspaceFolder = None) -> None:
    """Edit this year's drafts in JupyterLab, which receives any further options."""
    settings = settings_of(workspace, plan, year)
    from valuation_core.editor.drafting import draft_report
    from valuation_core.editor.lab import open_lab

    with progress():
        lines = draft_report(settings, ())
    print("\n".join(lines), flush=True)
    open_lab(settings, context.args)


@app.command()
def figures(
    plan: Plan,
    year: Year,
    word: Annotated[
        str, typer.Argument(help="List only those whose name or meaning has this word.")
    ] = "",
    every: Annotated[
        bool, typer.Option("--all", help="Also list those that do not exist for this valuation.")
    ] = False,
    workspace: WorkspaceFolder = None,
) -> None:
    """List every named figure and fact, with its value and its meaning."""
    settings = settings_of(workspace, plan, year)
    from valuation_core.api.valuation import Valuation
    from valuation_core.narrative.figures.namespace import listing

    with progress():
        entries = list(listing(Valuation(settings).figures))
    opening = re.compile(rf"(?<![a-z]){re.escape(word.removeprefix('f.'))}", re.IGNORECASE)
    found = [each for each in entries if opening.search(f"{each.name} {each.meaning}")]
    if not found:
        hint = suggest(word, [each.name for each in entries], "Leave it out to list them all.")
        raise UserError.at("", f"No figure speaks of {word!r}. {hint}")
    listed = [each for each in found if each.exists or every or word]
    width = max(len(each.name) for each in listed) + 2
    for is_fact, heading in enumerate(("Figures, as in {eval}`f.liability`", "Facts, for only_if")):
        if group := [each for each in listed if each.is_fact == is_fact]:
            print(f"{heading}\n")
        for each in group:
            value = shorten(each.value, 100, placeholder="...")
            print(f"  f.{each.name:<{width}}{value:<22}  {each.meaning}")
        print(end="\n" * bool(group))
    if absent := len(found) - len(listed):
        print(f"{absent} more names do not exist for this valuation. --all lists them.")


@app.command()
def review(
    plan: Plan,
    year: Year,
    file: Annotated[Path, typer.Argument(help="The Word copy, as a reviewer has marked it.")],
    apply: Annotated[
        bool, typer.Option("--apply", help="Make the changes that touch only typed words.")
    ] = False,
    workspace: WorkspaceFolder = None,
) -> None:
    """List each tracked change and comment in a Word copy, with its notebook and cell."""
    settings = settings_of(workspace, plan, year)
    from valuation_core.review.marks import review

    with progress():
        lines = review(settings, file, apply)
    print("\n".join(lines))
