"""Assumptions in words, written from the objects that the engine uses."""

from collections.abc import Callable, Iterator
from itertools import groupby

from valuation_core.exhibits.words import (
    Text,
    academic_year,
    counted,
    dollars,
    listed,
    number,
    rate,
)
from valuation_core.inputs.params.plan import MONTHS
from valuation_core.inputs.params.rates import Rates
from valuation_core.model.case import Case

LABELS = {
    "investment_return": "Investment return",
    "tuition_growth": "Tuition growth",
    "bias_load": "Bias load",
    "crediting_rate": "Crediting rate",
    "inflation": "Price inflation",
    "utilization": "Use of contracts",
    "outcomes": "Choice of school",
    "refunds": "Refunds",
    "cancellation_rates": "Cancellations",
    "forfeiture_rate": "Forfeitures",
    "catch_up": "Late installments",
    "expenses": "Expenses",
    "timing": "Timing",
}


def assumption_label(case: Case, name: str, index: str | None = None) -> str:
    several = index and len(case.plan.tuition_indexes) > 1
    return LABELS[name] + (f" ({case.plan.tuition_indexes[index]})" if index and several else "")


def rates_in_words(
    rates: Rates, name_year: Callable[[int], str] = str, kind: str = "fiscal "
) -> Text:
    """3.3% in fiscal 2022, 2.5% in 2023 and 2024, then 2% a year"""
    select = list(rates.select.items())
    while select and select[-1][1] == rates.ultimate:
        select.pop()
    phrases: list[str] = []
    for value, run in groupby(select, key=lambda pair: pair[1]):
        years = [name_year(year) for year, _ in run]
        span = listed(years) if len(years) < 3 else f"{years[0]} to {years[-1]}"
        phrases.append(f"{rate(value)} in {'' if phrases else kind}{span}")
    return Text(", ".join([*phrases, f"{'then ' if phrases else ''}{rate(rates.ultimate)} a year"]))


def growth_in_words(case: Case, index: str | None = None) -> Text:
    """One index's tuition growth, or that of them all."""
    first = case.calendar.first_increase_year
    words = {
        name: rates_in_words(case.assumptions.tuition_growth[name].since(first), academic_year, "")
        for name in ([index] if index else case.plan.tuition_indexes)
    }
    if len(set(words.values())) == 1:
        return next(iter(words.values()))
    labels = case.plan.tuition_indexes
    phrases = [f"{text} for {in_sentence(labels[name])}" for name, text in words.items()]
    # Select rates bring commas of their own.
    return Text("; and ".join(phrases)) if "," in "".join(words.values()) else listed(phrases)


def described(case: Case, name: str, index: str | None = None) -> str:
    """Sentences on one assumption; none if it plays no part."""
    if name == "tuition_growth":
        return growth_in_words(case, index) + "."
    assumed = getattr(case.assumptions, name)
    if isinstance(assumed, Rates):
        matters = name == "investment_return" or any(assumed.root.values())
        return rates_in_words(assumed.since(case.year + 1)) + "." if matters else ""
    return " ".join(_SENTENCES[name](case))


def in_sentence(label: str) -> str:
    """A label without its opening capital, unless it is a name."""
    return label if any(map(str.isupper, label[1:])) else label.lower()


def _by_payout(case: Case, values: dict[str, float], show: Callable[[float], str]) -> str:
    labels = {name: in_sentence(payout.label) for name, payout in case.plan.payouts.items()}
    return listed(f"{show(value)} for {labels[name]} benefits" for name, value in values.items())


def _plain(value: float) -> str:
    return number(value, 2).rstrip("0").rstrip(".")


def _bias_load(case: Case) -> Iterator[str]:
    if loads := case.assumptions.bias_load:
        yield f"{_by_payout(case, loads, rate)}, since students lean toward costlier schools."


def _utilization(case: Case) -> Iterator[str]:
    use, unit = case.assumptions.utilization, case.plan.unit
    if case.census is None:
        return

    def units(count: float) -> str:
        return f"{_plain(count)} {unit.name}"

    who = "contracts" if use.share_using == 1 else f"{rate(use.share_using)} of contracts"
    pace = "a year of tuition each year"
    if use.units_per_year:
        pace += f", which takes {_by_payout(case, use.units_per_year, units)}"
    yield f"{'Once started' if use.start_rates else 'From entrance'}, {who} draw {pace}."
    if use.start_rates:
        yield "The start depends on the contract’s size, as the table of starting rates shows."
    if use.share_using < 1:
        yield f"{rate(1 - use.share_using)} draw nothing more and wait for a refund."
    if use.within_contract_years:
        yield "A contract is used only in as many years from entrance as were bought."
    if use.part_term_units:
        limits = _by_payout(case, use.part_term_units, units)
        yield f"A last part term is charged pro rata, a full term being {limits}."
    if any(len(kind.years) > 1 for kind in case.plan.contract_types.values()):
        carried = ", and carries over any part term" if case.terms.part_terms_carry_over else ""
        yield f"A combined contract uses up its first kind of school before the next{carried}."
    if rates := use.overdue_start_rates:
        yield (
            "Of unused contracts past entrance, the share of those left that starts in each "
            f"coming year is {listed(map(rate, rates))}."
        )


def _outcomes(case: Case) -> Iterator[str]:
    if outcomes := case.assumptions.outcomes:
        yield "; ".join(f"{each.label}, {rate(each.share)}" for each in outcomes) + "."


def _refunds(case: Case) -> Iterator[str]:
    refunds, use, closes = case.assumptions.refunds, case.assumptions.utilization, case.terms.closes
    if refunds.after_years and (use.share_using < 1 or use.within_contract_years):
        late = "next year" if refunds.past_due == "next_year" else "at closure"
        yield (
            f"What is unused is refunded {counted(refunds.after_years, 'year')} after entrance; "
            f"where that date has passed, {late}."
        )
    if frozen := case.terms.value_frozen_after_years:
        yield f"A contract’s value stops growing {counted(frozen, 'year')} after entrance."
    if closes:
        yield f"Whatever remains is refunded in fiscal {closes}."
    if rule := refunds.dormant:
        yield (
            f"Of contracts past entrance that show no recent use, {rate(rule.share)} are refunded "
            f"{counted(rule.anniversary, 'year')} after entrance, or at once if that has passed."
        )


def _cancellation_rates(case: Case) -> Iterator[str]:
    if rates := [each for row in case.assumptions.cancellation_rates.values() for each in row]:
        span = rate(min(rates)) + (f" to {rate(max(rates))}" if max(rates) > min(rates) else "")
        yield (
            f"{span} a year before entrance, by payment plan and years since purchase. "
            "The purchaser gets back the account balance."
        )


def _forfeiture_rate(case: Case) -> Iterator[str]:
    if share := case.assumptions.forfeiture_rate:
        yield f"{rate(share)} of contracts a year before entrance, with no refund."


def _catch_up(case: Case) -> Iterator[str]:
    if case.assumptions.catch_up:
        yield "A contract in arrears pays larger installments, to finish by the June of entrance."


def _expenses(case: Case) -> Iterator[str]:
    expenses = case.assumptions.expenses
    if budget := sorted(expenses.administrative.items()):
        points = listed(f"{dollars(amount)} in fiscal {year}" for year, amount in budget)
        level, sloping = f"{dollars(budget[0][1])} a year", f"{points}, on a straight line between"
        yield f"Administration costs {sloping if budget[1:] else level}."
    for year, amount in expenses.one_time.items():
        if year > case.year:
            yield f"A further {dollars(amount)} falls in fiscal {year}."
    if expenses.tuition_load:
        yield f"Administration adds {rate(expenses.tuition_load)} to each tuition payment."
    if expenses.per_contract or expenses.per_paying_contract:
        margin = expenses.growth_over_inflation
        costs = {"open": expenses.per_contract, "drawing tuition": expenses.per_paying_contract}
        each = listed(f"{dollars(x, 2)} a year while {when}" for when, x in costs.items() if x)
        plus = f" plus {rate(margin)}" if margin else ""
        yield f"Each contract costs {each}, growing with inflation{plus}."
    if expenses.investment:
        yield f"Investment expenses are {rate(expenses.investment)} of each year’s opening assets."


def _timing(case: Case) -> Iterator[str]:
    timing = case.assumptions.timing

    def in_fiscal_year(months: float) -> str:
        named = {
            0.0: "at the start of the year",
            6.0: "at mid-year",
            12.0: "at the end of the year",
        }
        return named.get(months, f"{_plain(months)} months into the year")

    def day(months: float) -> str:
        month = MONTHS[(6 + int(months)) % 12]
        return f"in mid-{month}" if months % 1 == 0.5 else f"on {month} {1 + int(months % 1 * 30)}"

    yield f"Tuition is paid {listed(map(day, timing.tuition))}."
    others = {
        "contract payments": timing.contract_payments,
        "refunds": timing.refunds,
        "expenses other than a load on tuition"
        if case.assumptions.expenses.tuition_load
        else "expenses": timing.expenses,
    }
    phrases = (
        (listed(name for name, its in others.items() if its == months), in_fiscal_year(months))
        for months in sorted(set(others.values()))
    )
    for names, when in phrases:
        yield f"{names.capitalize()} fall {when}."
    if timing.interest == "simple":
        yield "Interest for part of a year is simple."


_SENTENCES = {
    "bias_load": _bias_load,
    "utilization": _utilization,
    "outcomes": _outcomes,
    "refunds": _refunds,
    "cancellation_rates": _cancellation_rates,
    "forfeiture_rate": _forfeiture_rate,
    "catch_up": _catch_up,
    "expenses": _expenses,
    "timing": _timing,
}
