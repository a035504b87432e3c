"""`prepaid draft`: one year's notebooks, brought into line with its figures."""

from collections.abc import Iterator, Sequence

from valuation_core.api.valuation import Valuation
from valuation_core.editor.stripping import install_filter
from valuation_core.errors import Problems
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.drafting.conditions import facts_in, holds
from valuation_core.narrative.drafting.drafts import Revised, draft
from valuation_core.narrative.drafting.merge import DISPUTE
from valuation_core.narrative.figures.namespace import facts_of
from valuation_core.workspace import Workspace


def draft_report(settings: Settings, names: Sequence[str]) -> list[str]:
    """Draft the named sections, or all of the report's, and say what was done. All or none."""
    drafts = drafted(settings, names)
    for each in drafts:
        each.write(settings.workspace)
    install_filter(settings.workspace.root)
    return list(_said(settings.workspace, drafts))


def drafted(settings: Settings, names: Sequence[str]) -> list[Revised]:
    """The drafts as they should now be. Nothing is written."""
    workspace, plan, year = settings.workspace, settings.plan_id, settings.year
    figures, problems, drafts = Valuation(settings).figures, Problems(), []
    for name, where in _wanted(settings, names).items():

        def is_true(condition: str, name: str = name) -> bool:
            needed = dict.fromkeys(facts_in(condition), f"The section {name}:")
            return holds(condition, facts_of(figures, needed))

        with problems.gathering():
            drafts.append(draft(workspace, plan, year, name, is_true, where))
    problems.raise_any()
    return drafts


def _wanted(settings: Settings, names: Sequence[str]) -> dict[str, str]:
    """Each section, with the place that names it. The briefing waits to be asked for."""
    report = settings.valuation.report
    folder = settings.workspace.drafts(settings.plan_id, settings.year)
    if names:
        return dict.fromkeys((name.removesuffix(".ipynb") for name in names), "")
    wanted = {
        name: settings.locate("report", "sections", n) for n, name in enumerate(report.sections)
    }
    begun = (name for name in report.briefing if (folder / f"{name}.ipynb").exists())
    return wanted | dict.fromkeys(begun, "")


def _said(workspace: Workspace, drafts: list[Revised]) -> Iterator[str]:
    for each in drafts:
        shown = workspace.shown(each.path)
        if not each.before:
            yield f"Drafted {shown}"
        elif each.notes:
            yield f"Updated {shown}" if each.is_changed else shown
            yield from (f"  {note}" for note in each.notes)
    if any(each.notebook.is_disputed for each in drafts):
        yield (
            f"The report will not build until each cell marked {DISPUTE.rstrip(':')} is deleted, "
            "or made true and rid of that line."
        )
    elif all(each.before and not each.notes for each in drafts):
        yield "The drafts are up to date."
