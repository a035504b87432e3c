"""`prepaid roll`: next year's params, with all that is known carried on and the rest marked."""

import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from valuation_core.cycle.standing import require_rollable
from valuation_core.cycle.upgrade.notebooks import is_pinned
from valuation_core.cycle.upgrade.planning import why_due
from valuation_core.editor.lab import START_PAGE
from valuation_core.errors import Problems, UserError
from valuation_core.files.folders import new_folder
from valuation_core.files.yaml.editing import YamlText
from valuation_core.files.yaml.placeholders import TODO, read_text, walk
from valuation_core.files.yaml.tree import Keys, Node, parse
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.params.assumptions import Assumptions, overlay
from valuation_core.inputs.records.issued import standing
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.drafting.drafts import opening_words, refreshed
from valuation_core.narrative.drafting.library import read_source
from valuation_core.workspace import Workspace

_THIS_YEAR_ONLY: tuple[Keys, ...] = (
    ("illustrates",),
    ("prior",),
    ("estimated_inputs",),
    ("quoted",),
    ("data", "adjustments"),
    ("assets", "heading"),
    ("opinion",),
    ("assets", "beside"),
    ("assets", "flows", "restatement"),
)
# Every figure at or under these keys is measured afresh each year.
_MEASURED: tuple[Keys, ...] = (
    ("data", "control_totals"),
    ("low_risk_rate",),
    ("audit", "retained"),
    ("audit", "reviewing"),
    ("audit", "capital_markets", "consultants"),
    *(
        ("assets", key)
        for key in (
            "market_value", "holdings", "flows", "other_receivables",
            "reported_return", "state_contributions", "deferred_losses",
        )
    ),
    ("assets", "smoothing", "cash_flow"),
    *(("assets", "smoothing", "pool", key) for key in ("market_value", "receipts", "payments")),
)  # fmt: skip
# These open with a subheading, and so continue the section before them.
_UNDER_DISCUSSION = {"funding_policy", "financial_statements"}
_AMOUNTS_BY_YEAR = (
    "one_time",
    "deferred_losses",
    "outside_contributions",
    "scheduled_contributions",
    "contributions",
)


def roll(workspace: Workspace, plan: str, year: int) -> list[str]:
    """Create the folders of `year + 1`, and say what is left to do."""
    settings = read_settings(workspace, plan, year)
    now, target = standing(settings), settings.plan_folder / str(year + 1)
    require_rollable(settings, now)
    with new_folder(target, workspace) as folder:
        text = rolled(settings)
        (folder / "valuation.yaml").write_text(text, "utf-8", newline="\n")
        copied = _copy_notebooks(workspace, plan, year)

    shown = workspace.shown(target / "valuation.yaml")
    said = [f"Wrote {shown}. To supply:"]
    said += [f"  {line}" for line in _to_supply(settings, parse(text, shown, Problems()))]
    said += _to_reread(workspace, copied)
    said += filter(None, [why_due(workspace)])
    if settings.valuation.opinion:
        said.append(f"The `opinion` was {year}'s alone. Give it afresh before you issue.")
    if now.state == "draft":
        said.append(f"{year} has not been issued, so the figures carried forward are a draft's.")
    return [*said, f"Review the assumptions, then run: prepaid check {plan} {year + 1}"]


def rolled(settings: Settings) -> str:
    """The text of next year's valuation.yaml."""
    document = settings.valuation_document
    written = read_text(settings.year_folder / "valuation.yaml", document.shown_as)
    text = YamlText(written.replace("\N{NO-BREAK SPACE}", " "))  # as pasted from mail
    _move_years_on(text, settings)
    if not settings.tiers:
        _grow_costs(text, settings)
        _carry_assets(text, settings)
    for keys, node in _stale(settings):
        text.replace(keys, TODO, f"was {node.value:,}" if _is_amount(node) else f"was {node.value}")
    text.replace(("report", "date"), "null", "needed to issue the report")
    _revise_sections(text, settings)
    for keys in _THIS_YEAR_ONLY:
        text.remove(keys)
    _require_marked(text.text, settings)
    return text.text


def _require_marked(text: str, settings: Settings) -> None:
    """An edit cannot reach a value that a merge key brings in, or keep an alias of a lost one."""
    shown = settings.valuation_document.shown_as
    try:
        values = {keys: node.value for keys, node in walk(parse(text, shown, Problems()))}
    except UserError as error:
        message = "Write out any alias of a block that belongs to this year alone."
        raise UserError.at(
            shown, f"cannot be rolled: {error.problems[0].message} {message}"
        ) from None
    for keys, _ in _stale(settings):
        if values.get(keys, TODO) != TODO:
            message = "cannot be rolled as written. Write it under its own key, without <<."
            raise UserError.at(settings.locate(*keys), f"{'.'.join(map(str, keys))}: {message}")


def _is_amount(node: Node) -> bool:
    return isinstance(node.value, int | float) and abs(node.value) > 2200


def _move_years_on(text: YamlText, settings: Settings) -> None:
    """Drop the year that has now passed from each table by year. Later years keep their rates."""
    for keys, node in walk(settings.valuation_document.root):
        if not keys or keys[0] == "prior" or not isinstance(node.value, dict):
            continue
        years = [key for key in node.parts if key.isdigit()]
        if years and "ultimate" in node.parts:
            text.remove((*keys, min(years)))
        elif keys[-1] in _AMOUNTS_BY_YEAR:
            for passed in (year for year in years if int(year) <= settings.year + 1):
                text.remove((*keys, passed))


def _revise_sections(text: YamlText, settings: Settings) -> None:
    """A published comparison belongs to its own year, and a second year has gains to explain."""
    at, sections = ("report", "sections"), list(settings.valuation.report.sections)
    if "replication" in sections:
        text.remove((*at, sections.index("replication")))
        sections.remove("replication")
    is_first = not (settings.valuation.prior or settings.last_year)
    if is_first and "discussion" in sections and "gain_loss" not in sections:
        end = sections.index("discussion")
        while set(sections[end + 1 : end + 2]) & _UNDER_DISCUSSION:
            end += 1
        text.insert_after((*at, end), "gain_loss")


def _grow_costs(text: YamlText, settings: Settings) -> None:
    """Per-contract costs are at valuation-date prices, so they rise as was assumed."""
    from valuation_core.studies.expenses import GROWING_COSTS, cost_growth

    valuation = settings.valuation
    bases: dict[Keys, Assumptions] = {("assumptions",): valuation.assumptions}
    bases |= {
        ("scenarios", name, "set"): overlay(valuation.assumptions, scenario.set)
        for name, scenario in valuation.scenarios.items()
    }
    base = valuation.assumptions
    if valuation.pricing:
        bases["pricing", "assumptions"] = overlay(base, valuation.pricing.assumptions)
    growth = cost_growth(base, settings.year + 1)
    for keys, basis in bases.items():
        for name in GROWING_COSTS:
            cost = getattr(basis.expenses, name) * growth
            text.replace((*keys, "expenses", name), f"{cost:.2f}")


def _carry_assets(text: YamlText, settings: Settings) -> None:
    from valuation_core.studies.base_case import smoothed_assets

    assets, year = settings.valuation.assets, settings.year
    text.put(("assets", "opening"), _dollars(assets.market_value))
    if not assets.flows and assets.reported_return is None:
        for kind in ("contract_payments", "investment_income", "tuition", "refunds", "expenses"):
            text.put(("assets", "flows", kind), TODO)  # gain and loss needs them from now on
    if not (smoothed := smoothed_assets(settings)):
        return
    at = ("assets", "smoothing")
    assumed = settings.valuation.assumptions.investment_return.at(year + 1)
    text.put((*at, "assumed_return"), f"{assumed * 100:.10g}%")
    text.put((*at, "opening_value"), _dollars(smoothed.plan_value))
    text.replace((*at, "pool", "opening_value"), _dollars(smoothed.value))
    text.replace((*at, "pool", "opening_market_value"), _dollars(smoothed.market_value))
    text.put((*at, "bases", year), _dollars(smoothed.bases[year]))
    for base in (*smoothed.method.bases, year):
        if base + smoothed.method.years <= year + 1:
            text.remove((*at, "bases", base))


def _dollars(amount: float) -> str:
    return f"{amount:,.2f}".removesuffix(".00")


def _stale(settings: Settings) -> Iterator[tuple[Keys, Node]]:
    """The values that would be wrong next year, though they would still pass for right."""
    tables = settings.tables()
    recent = re.compile(rf"(?<!\d)({settings.year - 1}|{settings.year})(?!\d)")
    for keys, node in walk(settings.valuation_document.root):
        if isinstance(node.value, dict | list):
            continue
        if table := next((at for at in tables if keys[: len(at)] == at), None):
            # A file from outside the year's folder would still be found from next year's.
            names_file = str(node.value) in tables[table].files
            shared = ".." in (file := Path(str(node.value))).parts or file.is_absolute()
            stale = bool(recent.search(str(node.value))) or (names_file and shared)
        elif keys[0] == "tuition":
            stale = keys[2:] in ((), ("value",), ("paid",))
        elif keys[:2] == ("assets", "allocation"):
            glide_path = len(settings.valuation.assets.allocation) > 1
            stale = keys[-1] == "balance" or (glide_path and keys[-1] == "heading")
        elif keys[0] == "pools":
            stale = keys[2:] == ("market_value",)
        else:
            stale = any(keys[: len(at)] == at for at in _MEASURED)
        if stale and node.value is not None:
            yield keys, node


def _to_supply(settings: Settings, root: Node) -> Iterator[str]:
    unfilled = [tuple(map(str, keys)) for keys, node in walk(root) if node.value == TODO]
    blocks = dict.fromkeys(".".join(keys[:2]) for keys in unfilled)
    if blocks:
        yield f"each value marked {TODO}, under {', '.join(blocks)}"
    for tier in settings.tiers:
        is_rolled = settings.year + 1 in settings.workspace.years(tier)
        start = "already begun" if is_rolled else f"from `prepaid roll {tier} {settings.year}`"
        yield f"the valuation of {tier} for {settings.year + 1}, {start}"
    for keys, source in settings.tables().items():
        for at, name in enumerate(source.files):
            places = {keys, (*keys, "file"), (*keys, str(at)), (*keys, "file", str(at))}
            if places.isdisjoint(unfilled):
                yield f"{name}, for {'.'.join(keys)}"


def _copy_notebooks(workspace: Workspace, plan: str, year: int) -> list[Path]:
    """The year's own notebooks and side files, beside any that next year already has."""
    source, copied = workspace.drafts(plan, year), []
    for path in sorted(source.rglob("*")):
        name = path.relative_to(source)
        copy = workspace.drafts(plan, year + 1) / name
        is_scratch = name.name == START_PAGE or any(p.startswith((".", "__")) for p in name.parts)
        if path.is_dir() or copy.exists() or is_scratch or is_pinned(path):
            continue
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".ipynb":
            # So that the copy, opened by itself, shows the new year's figures.
            default = rb'(?<=PREPAID_YEAR\\", \\")%d' % year
            copy.write_bytes(re.sub(default, b"%d" % (year + 1), path.read_bytes()))
            with suppress(UserError):  # `check` reports a notebook that cannot be read
                refreshed(workspace, copy).write(workspace)
        else:
            shutil.copyfile(path, copy)
        copied.append(copy)
    return copied


def _to_reread(workspace: Workspace, copied: list[Path]) -> Iterator[str]:
    """Standard paragraphs follow the new figures by themselves. The actuary's own may not."""
    for path in copied:
        if path.suffix != ".ipynb":
            yield f"Copied {workspace.shown(path)}. Replace it if it holds last year's figures."
            continue
        own = None
        with suppress(UserError):
            if (source := read_source(workspace, path)).is_copy:
                cells = enumerate(source.notebook.cells, start=1)
                own = [(n, cell) for n, cell in cells if not cell.is_untouched]
        if own is None:
            yield f"Copied {workspace.shown(path)}. Revise its text."
        elif own:
            yield f"Copied {workspace.shown(path)}. Reread what you wrote for last year:"
            yield from (f"  cell {n}: {opening_words(cell.source)}" for n, cell in own)
