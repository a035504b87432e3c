"""`prepaid check`: every problem that can be known, at once."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from valuation_core.cycle.salvage import Salvaged, salvage
from valuation_core.errors import Problem, Problems, UserError
from valuation_core.files.yaml.document import Document
from valuation_core.files.yaml.tree import Node
from valuation_core.inputs.consistency.checks import check_consistency, read_settings
from valuation_core.inputs.params.plan import Plan
from valuation_core.inputs.params.year import ValuationParams
from valuation_core.inputs.settings import Settings, names_tiers
from valuation_core.workspace import Workspace

if TYPE_CHECKING:
    from valuation_core.api.valuation import Valuation

_PLAN_STAND_INS = {"name": "", "short_name": ""}
_VALUATION_STAND_INS = {
    "report": {"sections": ["none"]},
    "tuition": {},
    "assets": {"market_value": 0},
    "assumptions": {"investment_return": 0, "tuition_growth": {}},
}
# A fault anywhere else in plan.yaml would make sound rows and names look wrong.
_PLAN_WORDING = {
    "name", "short_name", "addressee", "firm", "open",
    "guarantor", "guarantee", "provisions", "funding_policy",
}  # fmt: skip
# A block that is checked against others cannot be judged while they are incomplete.
_LEANS_ON = {
    "assets": ("assets",),
    "assumptions": ("amendments",),
    "scenarios": ("assumptions", "amendments"),
    "prior": ("assumptions", "history"),
    "pricing": ("assumptions", "amendments", "data"),
    "audit": ("pricing", "data"),
}


def checked(workspace: Workspace, plan: str, year: int) -> "Valuation":
    """The valuation, or an error that lists all of its problems."""
    workspace.year_folder(plan, year)
    try:
        settings = read_settings(workspace, plan, year)
    except UserError as error:
        found = dict.fromkeys([*error.problems, *_hidden_problems(workspace, plan, year)])
        raise UserError(*sorted(found, key=_reading_order)) from None

    from valuation_core.api.valuation import Valuation
    from valuation_core.studies.replication import replicate

    problems = Problems()
    _check_sections(settings, problems)
    _check_images(settings, problems)
    with problems.gathering():
        _ = settings.last_year
    with problems.gathering():
        valuation = Valuation(settings)
        _ = valuation.standing, valuation.results(), valuation.doubts
        if not (settings.valuation.audit or settings.tiers):
            _ = valuation.result
        replicate(valuation)
    problems.raise_any()
    return valuation


def review_in_words(valuation: "Valuation") -> Iterator[str]:
    """Every doubt. None of it stops a build."""
    yield from valuation.doubts.lines()
    if valuation.doubts.all_clear:
        yield "The data review found nothing."


def _reading_order(problem: Problem) -> tuple[bool, bool, int]:
    """plan.yaml and then valuation.yaml, line by line, and then the rest as they were found."""
    file, _, line = problem.where.partition(".yaml:")
    return not line, not file.endswith("/plan"), int(line or 0)


def _check_sections(settings: Settings, problems: Problems) -> None:
    from valuation_core.narrative.sections import read_sections

    with problems.gathering():
        read_sections(settings, "sections")
    if "briefing" in settings.valuation.report.model_fields_set:
        with problems.gathering():
            read_sections(settings, "briefing")


def _check_images(settings: Settings, problems: Problems) -> None:
    from valuation_core.outputs.html.images import Images

    firm, at_firm = settings.plan.firm, settings.plan_document.locate
    named = [(getattr(firm, key), at_firm("firm", key)) for key in ("logo", "letterhead")]
    for i, signatory in enumerate(settings.valuation.report.signatories):
        named.append((signatory.signature, settings.locate("report", "signatories", i)))
    for name, where in named:
        if name:
            with problems.gathering():
                Images(settings.workspace).file(name, [settings.plan_folder], where)


def _hidden_problems(workspace: Workspace, plan: str, year: int) -> list[Problem]:
    """Those that lie behind a fault in the YAML, and do not follow from it."""
    plan_path = workspace.plan_folder(plan) / "plan.yaml"
    path = workspace.year_folder(plan, year) / "valuation.yaml"
    if names_tiers(path, workspace):  # it has no tables, and its tiers have their own check
        return []
    terms = salvage(plan_path, Plan, workspace.shown(plan_path), _PLAN_STAND_INS)
    params = salvage(path, ValuationParams, workspace.shown(path), _VALUATION_STAND_INS)
    if not params:
        return []
    unknown = Document(Plan.model_construct(), "", Node(None, 0))  # type: ignore[call-arg]
    settings = Settings(
        workspace, plan, year, terms.document if terms else unknown, params.document
    )
    problems = Problems()
    if not any(params.touches("report", listing) for listing in ("sections", "briefing")):
        _check_sections(settings, problems)
    if terms and all(keys[0] in _PLAN_WORDING for keys in terms.dropped):
        problems.found += _inconsistencies(settings, terms, params)
        problems.found += _table_problems(settings, params)
    return problems.found


def _inconsistencies(
    settings: Settings, terms: Salvaged[Plan], params: Salvaged[ValuationParams]
) -> Iterator[Problem]:
    try:
        check_consistency(settings)
    except UserError as error:
        for problem in error.problems:
            file = params if problem.where.startswith(params.document.shown_as) else terms
            keys = problem.message.partition(": ")[0].split(".")
            if not (file.touches(*keys) or any(map(params.touches, _LEANS_ON.get(keys[0], ())))):
                yield problem


def _table_problems(settings: Settings, params: Salvaged[ValuationParams]) -> list[Problem]:
    from valuation_core.inputs.load import read_tables

    unreadable = tuple(
        shown
        for keys, source in settings.tables().items()
        if params.touches(*keys) or not settings.has_files(source)
        for shown in map(settings.workspace.shown, settings.paths(source))
    )
    problems = Problems()
    read_tables(settings, problems)
    return [problem for problem in problems.found if not problem.where.startswith(unreadable)]
