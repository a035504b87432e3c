"""The experience study, tried on histories whose truth is known."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import fmean

import yaml

from scripts.sample.history import PAYMENT_PLANS, PLAN, TRUTH, Truth, luck, write_history
from scripts.sample.year import Year
from valuation_core import load
from valuation_core.studies.experience.finding import Finding, Line

_Trial = tuple[str, Line, float]
"""An assumption, one of its lines, and the true mean of that line's actual."""


def coverage(
    workspace: Path, contracts: int, years: int, seeds: Iterable[int]
) -> dict[str, tuple[int, int]]:
    """By assumption, how many of the printed intervals held the truth, and of how many."""
    trials: list[_Trial] = []
    paces = []
    for seed in seeds:
        simulated = write_history(workspace, contracts, years, seed)
        findings = load(PLAN, simulated[-1].year, workspace).study.findings
        trials += [*_events(findings), *_dollars(findings, simulated, seed)]
        paces.append(findings["pace"].total)
    # Balances limit the pace, so its true ratio has no closed form. The seeds' mean stands for it.
    ratio = fmean(line.actual / line.expected for line in paces)
    trials += [("pace", line, ratio * line.expected) for line in paces]
    found: dict[str, tuple[int, int]] = {}
    for name, line, truth in trials:
        low, high = line.observed.limits or (0, 0)
        covered, of = found.get(name, (0, 0))
        found[name] = covered + int(low <= truth <= high), of + 1
    return found


def _events(findings: dict[str, Finding]) -> Iterator[_Trial]:
    tables: dict[str, dict[str, tuple[float, ...]]] = {
        "cancellations": dict(zip(PAYMENT_PLANS, TRUTH.cancellation_rates, strict=True)),
        "starts": dict(zip(("Up to 2 years", "Over 2 years"), TRUTH.start_rates, strict=True)),
        "refunds": {"": (TRUTH.refund_rate,)},
    }
    for name, rates in tables.items():
        for pool in findings[name].pools:
            table = rates[pool.group or ""]
            its = (x for x in findings[name].cells if (x.group, x.pool) == (pool.group, pool.pool))
            truth = sum(x.exposure * table[min(x.years or 0, len(table) - 1)] for x in its)
            yield name, pool, truth


def _dollars(findings: dict[str, Finding], years: list[Year], seed: int) -> Iterator[_Trial]:
    for n, (name, kind) in enumerate({"bias_load": "tuition", "expenses": "expenses"}.items()):
        means = (x.flows[kind] / luck(seed, x.year)[n] for x in years if x.flows)
        yield name, findings[name].total, float(sum(means))


def behavior_gains(
    workspace: Path, contracts: int, years: int, seed: int, truth: Truth
) -> tuple[float, float]:
    """In the year after the study: on the old assumptions, and with its YAML pasted over them."""
    following = write_history(workspace, contracts, years + 1, seed, truth)[-1].year

    def gain() -> float:
        analysis = load(PLAN, following, workspace).gain_loss
        assert analysis
        return analysis.gain("behavior")

    before, v = gain(), load(PLAN, following - 1, workspace)
    path = v.settings.year_folder / "valuation.yaml"
    params = yaml.safe_load(path.read_text("utf-8"))
    params["assumptions"] |= yaml.safe_load(v.study.yaml)["assumptions"]
    path.write_text(yaml.safe_dump(params), "utf-8")
    return before, gain()
