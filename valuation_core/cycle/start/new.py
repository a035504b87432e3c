"""`prepaid new`: params for a plan that has none, or for its first year here."""

from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from string import Template

from valuation_core.cycle.start.origin import schema_files
from valuation_core.errors import UserError
from valuation_core.files.folders import new_folder, write_whole
from valuation_core.files.yaml.placeholders import TODO, read_filled
from valuation_core.inputs.params.plan import Plan
from valuation_core.workspace import NAME, Workspace

_YEARS = range(1980, 2101)


def create_plan(workspace: Workspace, plan: str, year: int) -> list[Path]:
    """Write the files that are missing, and return their paths."""
    if not NAME.fullmatch(plan):
        message = "Use small letters, digits, - and _, as in my-plan."
        raise UserError.at("", f"{plan!r} cannot name a plan's folder. {message}")
    if year not in _YEARS:
        raise UserError.at("", f"{year} is not a valuation year. Give one like 2026.")
    plan_path = workspace.params / plan / "plan.yaml"
    folder = plan_path.with_name(str(year))
    texts = {folder / "census.csv": _template("census.csv")}
    with suppress(OSError):
        plan_path.parent.rmdir()  # only if it is empty
    if plan_path.parent.exists() and not plan_path.exists():
        raise UserError.at(
            workspace.shown(plan_path.parent),
            "exists already, with no plan.yaml. Move it away, run this again, "
            "and then add your files to the new folder.",
        )
    if plan_path.exists():
        if year - 1 in workspace.years(plan) and not folder.exists():
            raise UserError.at("", f"To follow {year - 1}, run: prepaid roll {plan} {year - 1}")
        terms = read_filled(plan_path, Plan, workspace.shown(plan_path))
        payouts, indexes, target = [*terms.value.payouts], [*terms.value.tuition_indexes], folder
    else:
        texts[plan_path] = _template("plan.yaml")
        payouts, indexes, target = ["university"], ["university"], plan_path.parent
    texts[folder / "valuation.yaml"] = Template(_template("valuation.yaml")).substitute(
        last_year=year - 1,
        next_year=year + 1,
        year_after=year + 2,
        tuition="\n  ".join(f"{payout}: {TODO}" for payout in payouts),
        tuition_growth="\n    ".join(f"{index}: {TODO}" for index in indexes),
    )
    with new_folder(target, workspace) as partial:
        for path, text in texts.items():
            draft = partial / path.relative_to(target)
            draft.parent.mkdir(exist_ok=True)
            draft.write_text(text, "utf-8", newline="\n")
    for name, content in schema_files().items():
        if not (workspace.root / name).exists():
            write_whole(workspace.root / name, content, workspace)
    return sorted(texts, reverse=True)


def _template(name: str) -> str:
    return (files(__package__) / "new_plan" / name).read_text("utf-8")
