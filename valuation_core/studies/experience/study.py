"""The experience study of one valuation: its findings, its proposals and what they would cost."""

from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Protocol, Self

import yaml

from valuation_core.errors import UserError
from valuation_core.inputs.data.needs import check_needs
from valuation_core.inputs.load import Inputs
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.history import Position, YearEnd
from valuation_core.inputs.settings import Settings
from valuation_core.model.case import Case
from valuation_core.model.projection.project import project
from valuation_core.model.result import Result
from valuation_core.studies.experience import cancellations, costs, economy, pace, refunds, starts
from valuation_core.studies.experience.credibility import CONFIDENCE, TOLERANCE
from valuation_core.studies.experience.dollars import RefundsPaid
from valuation_core.studies.experience.finding import Finding
from valuation_core.studies.experience.gathering import Behavior, behavior_of, gather
from valuation_core.studies.experience.years import years_to
from valuation_core.studies.measure import Measure
from valuation_core.studies.present_values import present_values

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1


@dataclass(frozen=True)
class Effect:
    """The changes that adopting a proposal would make."""

    liability: float
    surplus: float
    expenses: float
    """The part of `liability` that is the cost of running the plan."""

    @classmethod
    def between(cls, base: Result, changed: Result) -> Self:
        before, after = (present_values(x).administration.sum() for x in (base, changed))
        return cls(
            changed.liability - base.liability,
            changed.surplus - base.surplus,
            float(after - before),
        )


class Studied(Protocol):
    """The parts of a valuation that its study uses."""

    settings: Settings

    @property
    def inputs(self) -> Inputs: ...
    @property
    def case(self) -> Case: ...
    @property
    def measure(self) -> Measure: ...


class Study:
    """What `Valuation.study` holds. It changes no params."""

    def __init__(self, own: Studied) -> None:
        self._years = years_to(own.settings)
        with ThreadPoolExecutor(1) as aside:

            def own_inputs() -> Inputs:
                """Asked for last, and then projected while the last year is counted."""
                inputs = own.inputs
                aside.submit(lambda: project(own.case))
                return inputs

            self._gathered = gather(self._years, own_inputs)
        self._inputs, self._case, self._measure = own.inputs, own.case, own.measure
        self.coverage = self._gathered.coverage
        self.fiscal_years = [each.fiscal_year for each in self.coverage]
        self.refunds_paid: RefundsPaid | None = self._gathered.refunds_paid

    @cached_property
    def findings(self) -> dict[str, Finding]:
        """Experience that has been adopted is not blended in a second time."""
        found, case = self._gathered, self._case
        earlier = self._of_behavior(found.unrevised, set()) if found.unrevised else []
        adopted = {each.key for each in earlier if self._is_in_force(each)}
        each = (
            *self._of_behavior(found.behavior, adopted),
            costs.bias_load(found.tuition, case),
            costs.expenses(found.expenses, case),
        )
        return {x.key: x.in_force() if self._is_in_force(x) else x for x in each}

    def _of_behavior(self, seen: Behavior, adopted: set[str]) -> list[Finding]:
        case, cells = self._case.assuming(**behavior_of(seen.case)), seen.cells

        def settled(finding: Finding) -> Finding:
            return finding.in_force() if finding.key in adopted else self._if_valuable(finding)

        def of_use(basis: Case) -> list[Finding]:
            drawing = partial(_share_drawing, basis)
            started = starts.finding(cells["starts"], case, drawing)
            if self._gathered.balances_only and not started.total.exposure:
                started = started.withheld("A balance alone does not show when use starts.")
            held = [(years, sums["exposure"]) for (_, years), sums in cells["refunds"].items()]
            on_average = sum(drawing(x) * n for x, n in held) / (sum(n for _, n in held) or 1)
            paced = pace.finding(cells["pace"], seen.by_balance, case, on_average)
            return [settled(started), settled(paced)]

        # The model's start rates and pace are those of users, so they depend on the refunds.
        use = of_use(case)
        left_by_users = partial(_left_by_users, _adopting(case, use))
        refunded = settled(refunds.finding(cells["refunds"], case, left_by_users))
        if refunded.changes:
            use = of_use(_adopting(case, [refunded]))
        return [settled(cancellations.finding(cells["cancellations"], case)), *use, refunded]

    def _is_in_force(self, finding: Finding) -> bool:
        proposed = _adopting(self._case, [finding]).assumptions
        return (
            bool(finding.changes) and proposed.model_dump() == self._case.assumptions.model_dump()
        )

    @cached_property
    def history(self) -> list[economy.Record]:
        """Of the return and of each tuition index."""
        return list(economy.records(self._years, self._inputs))

    @property
    def notes(self) -> list[str]:
        """What was left out, and what had to be supposed."""
        found = self._gathered
        left_out = sorted(found.left_out.items())
        notes = [f"Fiscal {year} is left out: {why}." for year, why in left_out]
        if untold := sum(each.use_unknown for each in self.coverage):
            notes.append(
                f"In {untold:,.0f} contract years the censuses do not give the units used, "
                "so those are left out of the start and pace of use."
            )
        if found.balances_only:
            notes.append(
                "A census gives only balances. A fall after entrance is taken as use, "
                "and a purchase in the same year hides as much of it."
            )
        if self._case.schedule:
            notes.append(
                "This valuation takes its benefits from a supplied schedule, "
                "which no proposal on cancellation or use can change."
            )
        return notes

    @property
    def proposals(self) -> dict[str, Any]:
        """Every proposed change, for `v.what_if(**v.study.proposals)`."""
        return _together(finding.changes for finding in self.findings.values())

    @property
    def yaml(self) -> str:
        """Each assumption that would change, whole, to replace its block in valuation.yaml."""
        if not (proposals := self.proposals):
            return ""
        typed = self._inputs.settings.valuation_document.root.value["assumptions"]
        blocks = _together([{name: typed.get(name) or {} for name in proposals}, proposals])
        return yaml.safe_dump(
            {"assumptions": blocks}, default_flow_style=None, sort_keys=False, width=200
        )

    @cached_property
    def effects(self) -> dict[str, Effect]:
        """Of each finding's proposal by itself, and of `all` together."""
        proposing = {key: [each] for key, each in self.findings.items() if each.changes}
        if not proposing:
            return {}
        base = self._measure(self._case)
        proposing["all"] = list(self.findings.values())
        cases = [_adopting(self._case, each) for each in proposing.values()]
        # A simulation is left to itself, since each one holds every path.
        with ThreadPoolExecutor(1 if self._measure.simulator else 2) as threads:
            results = dict(zip(proposing, threads.map(self._measure, cases), strict=True))
        return {key: Effect.between(base, result) for key, result in results.items()}

    @property
    def summary(self) -> "pd.DataFrame":
        """A row for each assumption."""
        return _frame(self._summary()).set_index("assumption")

    @property
    def cancellations(self) -> "pd.DataFrame":
        return self._cells("cancellations")

    @property
    def starts(self) -> "pd.DataFrame":
        return self._cells("starts")

    @property
    def pace(self) -> "pd.DataFrame":
        return self._cells("pace")

    @property
    def refunds(self) -> "pd.DataFrame":
        return self._cells("refunds")

    @property
    def bias_load(self) -> "pd.DataFrame":
        return self._cells("bias_load")

    @property
    def expenses(self) -> "pd.DataFrame":
        return self._cells("expenses")

    @property
    def economy(self) -> "pd.DataFrame":
        return _frame([row for record in self.history for row in record.rows()])

    def pooled(self, name: str) -> "pd.DataFrame":
        """One of those frames with its thin cells together, as the report prints it."""
        finding = self.findings[name]
        return _frame(finding.rows(finding.pools), finding.columns)

    def results(self) -> dict[str, Any]:
        """What `prepaid study --json` prints."""
        findings, paid, settings = self.findings, self.refunds_paid, self._inputs.settings
        return {
            "format": FORMAT,
            "plan": settings.plan_id,
            "year": settings.year,
            "confidence": CONFIDENCE,
            "credibility_tolerance": TOLERANCE,
            "years": [asdict(each) for each in self.coverage],
            "vanished": sum(each.vanished for each in self.coverage),
            "notes": self.notes,
            "summary": self._summary(),
            **{key: each.rows(each.cells) for key, each in findings.items()},
            "pooled": {key: each.rows(each.pools) for key, each in findings.items()},
            "economy": [row for record in self.history for row in record.rows()],
            "refunds_paid": paid and asdict(paid),
            "proposals": self.proposals,
            "yaml": self.yaml,
            "effect": asdict(self.effects["all"]) if self.effects else None,
        }

    def _summary(self) -> list[dict[str, Any]]:
        rows = []
        for key, each in self.findings.items():
            effect = self.effects.get(key)
            rows.append(
                {"assumption": key, **each.total.figures(), "verdict": each.total.verdict}
                | {f"{x}_change": effect and getattr(effect, x) for x in ("liability", "surplus")}
                | {"remarks": " ".join(each.notes + each.remarks)}
            )
        return rows

    def _cells(self, name: str) -> "pd.DataFrame":
        finding = self.findings[name]
        return _frame(finding.rows(finding.cells), finding.columns)

    def _if_valuable(self, finding: Finding) -> Finding:
        """A new decrement may need facts that today's census has never had to give."""
        inputs, case = self._inputs, _adopting(self._case, [finding])
        if finding.changes and inputs.census:
            basis = YearEnd(
                position=Position(surplus=0),
                terms=case.terms,
                assumptions=case.assumptions,
                tuition={},
            )
            try:
                check_needs(inputs.settings, inputs.census, inputs.payment_options, basis)
            except UserError:
                lacking = "each contract's payment plan and what it has paid in"
                return finding.withheld(f"Valuing a change would need {lacking}.")
        return finding


def _adopting(case: Case, findings: Iterable[Finding]) -> Case:
    changes = _together(finding.changes for finding in findings)
    return replace(case, assumptions=overlay(case.assumptions, changes))


def _share_drawing(case: Case, years_from_entrance: int) -> float:
    """Of the contracts that could draw in a year, those that no rule on refunds holds back."""
    assumed = case.assumptions
    return assumed.utilization.share_using * (
        1 - refunds.rate_at(assumed.refunds, years_from_entrance)
    )


def _left_by_users(case: Case) -> float:
    """Of the units of contracts yet to start, the share that users would leave at the end."""
    census = case.census
    if census is None or not (rows := case.calendar.fall_payment(census.entrance_year) >= 0).any():
        return 0
    all_use = case.assumptions.utilization.model_copy(update={"share_using": 1})
    case = case.assuming(utilization=all_use, cancellation_rates={}, forfeiture_rate=0)
    units = project(replace(case, census=census[rows], schedule=None, contract_payments=None)).units
    return 1 - units["paid"] / (sum(units.values()) or 1)


def _together(changes: Iterable[Mapping[str, Mapping[str, Any]]]) -> dict[str, Any]:
    blocks: dict[str, Any] = {}
    for each in changes:
        for name, block in each.items():
            blocks[name] = blocks.get(name, {}) | dict(block)
    return blocks


def _frame(rows: list[dict[str, Any]], columns: list[str] | None = None) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(rows, columns=columns)
    blank = [name for name in frame if frame[name].isna().all()]
    return frame.astype(dict.fromkeys(blank, float))
