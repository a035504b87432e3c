"""What the study found about one assumption."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from valuation_core.inputs.data.census import UNKNOWN
from valuation_core.studies.experience.cells import Pool, Sums
from valuation_core.studies.experience.credibility import Observed

FEWEST_EVENTS = 10
"""With fewer than this, both actual and expected, nothing is proposed."""
_MOST_VANISHED = 0.1
_IMMATERIAL = 0.0005
"""A ratio nearer to 1 than this prints as 100.0%."""
_FIGURES = (
    "exposure", "actual", "expected", "ratio", "ratio_low", "ratio_high", "credibility",
    "actual_rate", "rate_low", "rate_high", "expected_rate", "current_rate", "proposed_rate",
    "vanished",
)  # fmt: skip


@dataclass(frozen=True)
class Line:
    """A cell, a pool of them, or the whole. A rate is an amount for each unit of exposure."""

    sums: Sums
    observed: Observed
    group: str | None = None
    group_label: str = ""
    years: int | None = None
    """A cell's own, if known, or the first of a pool's."""
    pool: str = ""
    proposed_rate: float | None = None

    @property
    def exposure(self) -> float:
        return self.sums["exposure"]

    @property
    def actual(self) -> float:
        return self.sums["actual"]

    @property
    def expected(self) -> float:
        return self.sums["expected"]

    @property
    def vanished(self) -> float:
        return self.sums["vanished"]

    @property
    def credibility(self) -> float:
        return self.observed.credibility

    @property
    def ratio(self) -> float | None:
        return _over(self.actual, self.expected)

    @property
    def is_clouded(self) -> bool:
        """The censuses may not show what happened."""
        return bool(self.sums["no_status"]) or _too_many_vanished(self.sums)

    @property
    def verdict(self) -> Literal["above", "below", "within", "unknown"]:
        """How the actual stands to the expected, allowing for chance."""
        if not (limits := self.observed.limits) or self.is_clouded:
            return "unknown"
        slack = _IMMATERIAL * self.expected
        if self.expected + slack < limits[0]:
            return "above"
        return "below" if self.expected - slack > limits[1] else "within"

    def figures(self) -> dict[str, float | None]:
        low, high = self.observed.limits or (None, None)
        amounts = {"actual_rate": self.actual, "rate_low": low, "rate_high": high}
        amounts |= {"expected_rate": self.expected, "current_rate": self.sums["current"]}
        found = {name: _over(amount, self.exposure) for name, amount in amounts.items()}
        found |= {"ratio_low": _over(low, self.expected), "ratio_high": _over(high, self.expected)}
        return {name: found[name] if name in found else getattr(self, name) for name in _FIGURES}


def _over(amount: float | None, base: float) -> float | None:
    return amount / base if amount is not None and base > 1e-9 else None


@dataclass(frozen=True)
class Finding:
    """`changes` is written as under `assumptions`. `remarks` say what the data cannot tell."""

    key: str
    label: str
    by: tuple[str | None, str]
    """The names of its groups, if it has any, and of its years."""
    total: Line
    cells: list[Line]
    pools: list[Line]
    changes: dict[str, Any] = field(default_factory=dict)
    remarks: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """On what was counted, whatever is proposed."""
    is_in_force: bool = False
    """Today's assumption is what would have been proposed."""

    @property
    def columns(self) -> list[str]:
        return [*filter(None, self.by), "pool", *_FIGURES]

    def rows(self, lines: list[Line]) -> list[dict[str, Any]]:
        group, years = self.by
        return [
            ({group: x.group} if group else {}) | {years: x.years, "pool": x.pool} | x.figures()
            for x in lines
        ]

    def in_force(self) -> Self:
        reason = "Today's assumption is already the one that this experience supports."
        return replace(self.withheld(reason), is_in_force=True)

    def withheld(self, reason: str) -> Self:
        """The same experience, with nothing proposed."""
        cells, pools = (
            [replace(x, proposed_rate=None) for x in y] for y in (self.cells, self.pools)
        )
        total = replace(self.total, proposed_rate=None)
        return replace(self, total=total, cells=cells, pools=pools, changes={}, remarks=(reason,))


def lines(
    pools: Mapping[int, list[Pool]],
    names: Mapping[int, tuple[str, str]],
    observe: Callable[[Sums], Observed],
    proposed: Callable[[int, int, Sums], float | None] = lambda *_: None,
) -> tuple[Line, list[Line], list[Line]]:
    """The total, cells and pools. `proposed` gives the rate for a group, its years and its sums."""
    cells, together = [], []
    for group, own in pools.items():
        code, label = names.get(group, (None, ""))
        for pool in own:
            its = [
                Line(
                    sums,
                    observe(sums),
                    code,
                    label,
                    None if years == UNKNOWN else years,
                    pool.label,
                    proposed(group, years, sums),
                )
                for years, sums in pool.cells.items()
            ]
            sums, rate = pool.sums, _average(its)
            cells += its
            together.append(Line(sums, observe(sums), code, label, pool.first, pool.label, rate))
    whole = Sums.of(line.sums for line in together)
    return Line(whole, observe(whole), pool="All", proposed_rate=_average(cells)), cells, together


def _average(cells: list[Line]) -> float | None:
    """A cell with no proposal keeps today's rate."""
    if all(x.proposed_rate is None for x in cells):
        return None
    each = (
        x.sums["current"] if x.proposed_rate is None else x.proposed_rate * x.exposure
        for x in cells
    )
    return _over(sum(each), sum(x.exposure for x in cells))


def is_thin(sums: Sums) -> bool:
    return max(sums["actual"], sums["current"]) < FEWEST_EVENTS


def _too_many_vanished(sums: Sums) -> bool:
    """Where the actual is not a count, `seen` stands for it."""
    return sums["vanished"] > max(_MOST_VANISHED * sums.get("seen", sums["actual"]), 2)


def obstacle(sums: Sums, events: str) -> str:
    """Why nothing can be proposed from these sums, if that is so."""
    if sums["no_status"]:
        return f"A census has no status, so {events} cannot be seen."
    if _too_many_vanished(sums):
        return (
            f"{sums['vanished']:,.0f} of these contracts vanished from the file, "
            f"which could hide too many {events}."
        )
    if not sums["exposure"]:
        return f"The censuses have no contracts in which {events} could be seen."
    return f"There are too few {events} to tell." if is_thin(sums) else ""


def percent(rate: float, places: int = 2) -> str:
    """As it is typed in the params."""
    return f"{round(rate * 100, places) + 0:.10f}".rstrip("0").rstrip(".") + "%"
