"""Assumptions in words, written from the objects that the engine uses."""

from collections.abc import Callable, Iterator
from itertools import groupby

from valuation_core.exhibits.catalog.rules import formula_in_words, in_sentence, types_in_words
from valuation_core.exhibits.words import (
    Text,
    academic_year,
    counted,
    dollars,
    listed,
    number,
    rate,
)
from valuation_core.inputs.data.census import Status
from valuation_core.inputs.params.plan import MONTHS
from valuation_core.inputs.params.rates import Rates
from valuation_core.model.case import Case

LABELS = {
    "investment_return": "Investment return",
    "tuition_growth": "Tuition growth",
    "bias_load": "Bias load",
    "crediting_rate": "Crediting rate",
    "inflation": "Price inflation",
    "utilization": "Use of {noun}s",
    "outcomes": "Choice of school",
    "refunds": "Refunds",
    "cancellation_rates": "Cancellations",
    "forfeiture_rate": "Forfeitures",
    "catch_up": "Late installments",
    "expenses": "Expenses",
    "timing": "Timing",
}
_EXPENSES_ONLY = "Benefits come from the supplied schedule, so this does not change them."


def assumption_label(case: Case, name: str, index: str | None = None) -> str:
    several = index and len(case.plan.tuition_indexes) > 1
    label = LABELS[name].format(noun=case.plan.contract_noun)
    return label + (f" ({case.plan.tuition_indexes[index]})" if index and several else "")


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
    if "," in "".join(words.values()):
        return Text("; ".join([*phrases[:-1], f"and {phrases[-1]}"]))
    return listed(phrases)


def described(case: Case, name: str, index: str | None = None) -> str:
    """Sentences on one assumption; none if it plays no part."""
    if name == "tuition_growth":
        return growth_in_words(case, index) + "."
    assumed = getattr(case.assumptions, name)
    if isinstance(assumed, Rates):
        matters = name == "investment_return" or any(assumed.root.values())
        return rates_in_words(assumed.since(case.year + 1)) + "." if matters else ""
    return " ".join(_SENTENCES[name](case))


def _by_payout(case: Case, values: dict[str, float], show: Callable[[float], str]) -> str:
    labels = {name: in_sentence(payout.label) for name, payout in case.plan.payouts.items()}
    return listed(f"{show(value)} for {labels[name]} benefits" for name, value in values.items())


def _plain(value: float) -> str:
    return number(value, 2).rstrip("0").rstrip(".")


def _bias_load(case: Case) -> Iterator[str]:
    if loads := case.assumptions.bias_load:
        is_costlier = max(loads.values()) > 0 and min(loads.values()) >= 0
        why = ", since students lean toward costlier schools" * is_costlier
        yield f"{_by_payout(case, loads, rate)}{why}."


def _utilization(case: Case) -> Iterator[str]:
    use, unit, noun = case.assumptions.utilization, case.plan.unit, case.plan.contract_noun
    if case.census is None:
        return

    def units(count: float) -> str:
        return f"{_plain(count)} {unit.name}"

    all_of = f"{noun}s"
    who = all_of if use.share_using == 1 else f"{rate(use.share_using)} of {all_of}"
    pace = "a year of tuition each year"
    takes = _by_payout(case, use.units_per_year, units)
    if use.units_drawn_per_year:
        pace = f"{units(use.units_drawn_per_year)} each year, which leaves their value unchanged"
        pace += f"; a year of tuition takes {takes}" if takes else ""
    elif takes:
        pace += f", which takes {takes}"
    yield f"{'Once started' if use.start_rates else 'From entrance'}, {who} draw {pace}."
    if use.start_rates[1:]:
        yield f"The start depends on the {noun}’s size, as the table of starting rates shows."
    elif use.start_rates:
        yield "The table of starting rates shows when they start."
    if use.share_using < 1:
        yield f"{rate(1 - use.share_using)} draw nothing more and wait for a refund."
    if use.within_contract_years:
        yield "A contract is used only in as many years from entrance as were bought."
    if use.part_term_units:
        limits = _by_payout(case, use.part_term_units, units)
        yield f"A last part term is charged pro rata, a full term being {limits}."
    if any(len(kind.years) > 1 for kind in case.plan.contract_types.values()):
        types = case.plan.contract_types
        combined = [code for code, kind in types.items() if len(kind.years) > 1]
        carrying = [code for code in combined if case.terms.of(code).part_terms_carry_over]
        carried = ", and carries over any part term" if carrying else ""
        if carrying and carrying != combined:
            carried += f" ({types_in_words(case.plan, carrying)} only)"
        yield f"A combined contract uses up its first kind of school before the next{carried}."
    yield from _starts(case)
    if case.schedule:
        yield _EXPENSES_ONLY


def _starts(case: Case) -> Iterator[str]:
    """How contracts that are ahead of their entrance year, or behind it, are valued."""
    census, rates = case.census, case.assumptions.utilization.overdue_start_rates
    if census is None:
        return
    to_come = case.calendar.fall_payment(census.entrance_year)
    if len(rates) > 1:
        shares = listed(map(rate, rates[:-1]))
        first = f"{rate(rates[0])} of those left start each year"
        if len(set(rates[:-1])) > 1:
            first = f"{shares} of those left start in the coming years"
        unused = f"unused {case.plan.contract_noun}s"
        yield f"Of {unused} past entrance, {first}, and the rest in year {len(rates)}."
    elif ((to_come < 0) & (census.units_used == 0)).any():
        later = " once the starting rates have run out" * bool(
            case.assumptions.utilization.start_rates and not rates
        )
        yield f"An unused {case.plan.contract_noun} past entrance starts next fall{later}."
    if ((to_come > 0) & (census.units_used > 0)).any():
        yield "After less than a year of use ahead of entrance, the rest is drawn from entrance."


def _outcomes(case: Case) -> Iterator[str]:
    mixes: dict[str, list[str]] = {}
    for code in case.plan.contract_types:
        its = case.assumptions.outcomes_of(code)
        mix = "; ".join(f"{x.label}, {rate(x.share)}" for x in its)
        if len(case.assumptions.outcomes) == 1 and its:
            mix = f"At any school, the plan pays {formula_in_words(case.plan, its[0].formula)}"
        mixes.setdefault(mix, []).append(code)
    for mix, codes in mixes.items():
        if mix:
            yield f"{types_in_words(case.plan, codes)}: {mix}." if len(mixes) > 1 else f"{mix}."


def _refunds(case: Case) -> Iterator[str]:
    refunds = case.assumptions.refunds
    if any(refunds.rates):
        yield _yearly_refunds(case)
        if case.schedule:
            yield _EXPENSES_ONLY
    if refunds.after_years and case.assumptions.leaves_units:
        end = "at closure" if case.terms.closes else "at expiry"
        late = "next year" if refunds.past_due == "next_year" else end
        yield (
            f"What is unused is refunded {counted(refunds.after_years, 'year')} after entrance; "
            f"where that date has passed, {late}."
        )
    if rule := refunds.dormant:
        yield (
            f"Of {case.plan.contract_noun}s past entrance that show no recent use, "
            f"{rate(rule.share)} are refunded "
            f"{counted(rule.anniversary, 'year')} after entrance, or at once if that has passed."
        )


def _yearly_refunds(case: Case) -> str:
    *first, last = map(rate, case.assumptions.refunds.rates)
    held = f"Of the {case.plan.contract_noun}s still held"
    if not first:
        return f"{held}, {last} are refunded in each year from entrance."
    years = f"first {counted(len(first), 'year')}" if first[1:] else "first year"
    return f"{held}, {listed(first)} are refunded in the {years} from entrance, then {last} a year."


def _cancellation_rates(case: Case) -> Iterator[str]:
    rows = case.assumptions.cancellation_rates.values()
    if rates := [each for row in rows for each in row]:
        span = rate(min(rates)) + (f" to {rate(max(rates))}" if max(rates) > min(rates) else "")
        by = ["payment plan"] * (len(case.plan.payment_plans) > 1)
        by += ["years since purchase"] * (len(rates) > len(rows))
        yield f"{span} a year before entrance{f', by {listed(by)}' if by else ''}."
        if case.schedule:
            yield _EXPENSES_ONLY


def _forfeiture_rate(case: Case) -> Iterator[str]:
    if share := case.assumptions.forfeiture_rate:
        yield f"{rate(share)} of {case.plan.contract_noun}s a year before entrance, with no refund."
        if case.schedule:
            yield _EXPENSES_ONLY


def _catch_up(case: Case) -> Iterator[str]:
    if case.assumptions.catch_up:
        yield "A contract in arrears pays larger installments, to finish by the June of entrance."
        if case.schedule and case.contract_payments is not None:
            yield "The supplied schedules are taken to allow for this already."


def not_assumed(case: Case) -> str:
    """What the valuation leaves out, which a reader might take it to include."""
    assumed, census = case.assumptions, case.census
    if case.schedule or census is None:
        return ""
    rates = [each for row in assumed.cancellation_rates.values() for each in row]
    absent = ["cancellations before entrance"] * (not any(rates))
    absent += ["forfeitures"] * (not assumed.forfeiture_rate)
    text = f"No separate allowance is made for {listed([*absent, 'death', 'disability'], 'or')}."
    if (census.status == Status.DELINQUENT).any() and not assumed.catch_up:
        text += " A contract in arrears is valued as if it resumed its usual installments."
    return text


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
        amounts = (f"{dollars(x, 2)} a year while {when}" for when, x in costs.items() if x)
        each = listed(amounts, "and a further")
        plus = f" plus {rate(margin)}" if margin else ""
        yield f"Each {case.plan.contract_noun} costs {each}, growing with inflation{plus}."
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
