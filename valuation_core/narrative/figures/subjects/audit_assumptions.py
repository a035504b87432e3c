"""An audit's review of the assumed return, tuition, expenses and bias."""

from valuation_core.exhibits.catalog.pricing import child, expenses_in_words
from valuation_core.exhibits.catalog.rules import in_sentence, payout_in_words
from valuation_core.exhibits.words import counted, dollars, listed, percent, rate, span_in_words
from valuation_core.narrative.figures.naming import (
    Amount,
    claim,
    existing,
    fact,
    figure,
    money,
    share,
)
from valuation_core.narrative.figures.subjects.audit import audited
from valuation_core.narrative.figures.subjects.pricing import priced
from valuation_core.studies.audit.bias import bias_without, doubtful_counts
from valuation_core.studies.audit.capital_markets import Horizon
from valuation_core.studies.audit.tuition_review import TuitionReview
from valuation_core.studies.valuation import Valuation


def _horizon(v: Valuation) -> Horizon:
    first = next(iter(audited(v).horizons), None)
    return existing(first, "consultants' outlooks", "`audit` has no `capital_markets`")


@fact
def tests_return(v: Valuation) -> bool:
    """The assumed return is tested against investment consultants' outlooks."""
    return bool(audited(v).horizons)


@figure
def consultants(v: Valuation) -> str:
    """How many investment consultants' outlooks are used."""
    return counted(len(_horizon(v).ranges), "investment consultant")


@fact
def consultants_gross(v: Valuation) -> bool:
    """The consultants' outlooks are before expenses."""
    markets = audited(v).params.capital_markets
    return bool(markets and markets.gross_of_expenses)


@figure
def common_inflation(v: Valuation) -> str:
    """The inflation at which every outlook is restated."""
    markets = existing(audited(v).params.capital_markets, "outlooks", "the audit has none")
    return rate(markets.inflation)


@figure
def mean_outlook(v: Valuation) -> Amount:
    """The consultants' average return for one year."""
    return share(existing(audited(v).mean_return, "outlooks", "the audit has none"))


@figure
def median_outlook(v: Valuation) -> Amount:
    """The compound return that the fund is as likely to beat as to miss."""
    return share(_horizon(v).average.median)


@figure
def holding_period(v: Valuation) -> str:
    """How long the plan typically holds a purchaser's money."""
    return counted(_horizon(v).years, "year")


@figure
def audited_return(v: Valuation) -> str:
    """The assumed return, compounded over that period."""
    return rate(_horizon(v).target)


@figure
def return_chance(v: Valuation) -> Amount:
    """The chance of earning the assumed return over that period."""
    return share(_horizon(v).average.probability, 0)


@figure
def return_range(v: Valuation) -> str:
    """The range that holds half of all outcomes over that period."""
    middle = _horizon(v).average
    return f"{percent(middle.lower)} and {percent(middle.upper)}"


@fact
def return_in_range(v: Valuation) -> bool:
    """The assumed return lies within that range."""
    return _horizon(v).within_range


@fact
def return_above_median(v: Valuation) -> bool:
    """The assumed return is above the median outlook."""
    return _horizon(v).above_median


def _longest(v: Valuation) -> Horizon:
    return max([_horizon(v), *audited(v).horizons], key=lambda x: x.years)


@fact
def chance_falls_with_time(v: Valuation) -> bool:
    """The assumed return is above the median, and less likely over a longer period."""
    first = _horizon(v)
    return first.above_median and _longest(v).average.probability < first.average.probability


@figure
def long_run_chance(v: Valuation) -> str:
    """The chance of earning the assumed return over the longest period tested."""
    longest = _longest(v)
    return f"{percent(longest.average.probability, 0)} over {counted(longest.years, 'year')}"


@fact
def has_audit_mix(v: Valuation) -> bool:
    """The params give the mix of investments under audit."""
    return audited(v) is not None and bool(v.params.assets.allocation)


@fact
def tests_tuition(v: Valuation) -> bool:
    """The assumed growth of tuition is tested against its history."""
    return bool(audited(v).tuition_reviews)


def _outside(v: Valuation, above: bool) -> dict[str, TuitionReview]:
    reviews = audited(v).tuition_reviews.items()
    return {index: x for index, x in reviews if not x.within and (x.assumed > x.high) == above}


def _against_range(v: Valuation, above: bool) -> str:
    side = "above" if above else "below"
    reviews = existing(_outside(v, above) or None, f"a rate {side} its range", "there is none")
    return listed(
        f"{rate(x.low)} to {rate(x.high)} for {in_sentence(v.plan.tuition_indexes[index])}, "
        f"against the {rate(x.assumed)} assumed"
        for index, x in reviews.items()
    )


@fact
def growth_above_range(v: Valuation) -> bool:
    """Some assumed rate of tuition growth is above the range that history supports."""
    return bool(_outside(v, above=True))


@fact
def growth_below_range(v: Valuation) -> bool:
    """Some assumed rate of tuition growth is below the range that history supports."""
    return bool(_outside(v, above=False))


@figure
def high_growth_rates(v: Valuation) -> str:
    """Each rate that is above its range, with the range."""
    return _against_range(v, above=True)


@figure
def low_growth_rates(v: Valuation) -> str:
    """Each rate that is below its range, with the range."""
    return _against_range(v, above=False)


def _select_changes(v: Valuation) -> dict[str, float]:
    return existing(audited(v).select_changes or None, "select rates", "the audit shows none")


@fact
def shows_select_rates(v: Valuation) -> bool:
    """The audit illustrates pricing on select-and-ultimate rates."""
    return bool(audited(v).select_prices)


@figure
def select_effect(v: Valuation) -> str:
    """The change that they would make in prices, from least to most."""
    return span_in_words(_select_changes(v).values(), 0)


@figure
def select_peak(v: Valuation) -> str:
    """The age at which they would raise the price most."""
    changes = _select_changes(v)
    return child(max(changes, key=changes.__getitem__))


@fact
def select_peaks_midway(v: Valuation) -> bool:
    """They would raise every price, and most at an age between the youngest and oldest."""
    changes = list(_select_changes(v).values())
    return min(changes) > 0 and max(changes) > max(changes[0], changes[-1])


@fact
def prices_own_expenses(v: Valuation) -> bool:
    """Prices recover expenses by a method other than the valuation's."""
    return priced(v).params.expenses is not None


@figure
def expense_method(v: Valuation) -> str:
    """How prices recover expenses."""
    return expenses_in_words(
        existing(priced(v).params.expenses, "a method", "prices use the valuation's")
    )


@figure
def expense_range(v: Valuation) -> str:
    """What expenses add to the price before flat fees, from least to most."""
    return span_in_words([x.expenses / (x.cost - x.expenses) for x in priced(v).example.values()])


@figure
def audited_expenses(v: Valuation) -> Amount:
    """What administration has lately cost in a year."""
    return money(
        existing(audited(v).params.yearly_expenses, "expenses", "`yearly_expenses` is not given")
    )


@fact
def knows_expenses(v: Valuation) -> bool:
    """The audit is told what administration has lately cost, and the fund has assets."""
    params = audited(v).params
    return params.yearly_expenses is not None and params.retained.assets > 0


@figure
def expenses_to_assets(v: Valuation) -> Amount:
    """That cost as a share of invested assets."""
    claim(knows_expenses(v), "expenses as a share of assets", "one of them is not given")
    return share(audited_expenses(v).value / audited(v).params.retained.assets, 2)


@fact
def recomputes_average(v: Valuation) -> bool:
    """The audit recomputes the weighted average tuition from the schools' figures."""
    return bool(audited(v).averages)


def _by_payout(v: Valuation, shown: dict[str, str], speaks_of: str) -> str:
    claim(shown, speaks_of, "no table of schools gives it")
    return listed(f"{x} for {payout_in_words(v.plan, p)}" for p, x in shown.items())


@figure
def recomputed_tuition(v: Valuation) -> str:
    """Each weighted average, as recomputed."""
    shown: dict[str, str] = {p: dollars(x.all_students, 2) for p, x in audited(v).averages.items()}
    return _by_payout(v, shown, "a recomputed average")


@figure
def weights_effect(v: Valuation) -> str:
    """The most that any average would move if weighted by the latest enrollment alone."""
    averages = existing(audited(v).averages or None, "an average", "no table of schools is given")
    return dollars(max(abs(x.latest_year - x.all_students) for x in averages.values()), 2)


@fact
def measures_bias(v: Valuation) -> bool:
    """The audit measures the bias in participants' choice of school."""
    return bool(audited(v).biases)


@figure
def measured_bias(v: Valuation) -> str:
    """That bias, for each kind of tuition."""
    return _by_payout(v, {p: percent(x.bias or 0) for p, x in audited(v).biases.items()}, "a bias")


def _loads(v: Valuation, loads: dict[str, float]) -> str:
    return _by_payout(v, {p: percent(x) if x else "no load" for p, x in loads.items()}, "a bias")


@figure
def pricing_bias_loads(v: Valuation) -> str:
    """The bias loads that experience supports in prices."""
    return _loads(v, {p: x.pricing_load for p, x in audited(v).biases.items()})


@figure
def valuation_bias_loads(v: Valuation) -> str:
    """The bias loads that experience supports in the valuation."""
    return _loads(v, {p: x.valuation_load for p, x in audited(v).biases.items()})


@fact
def some_paid_elsewhere(v: Valuation) -> bool:
    """Some benefits are not paid to the schools in the average."""
    return audited(v).params.share_at_listed_schools < 1


@figure
def listed_share(v: Valuation) -> str:
    """The share of benefits paid to the schools in the average."""
    return rate(audited(v).params.share_at_listed_schools)


@fact
def doubts_participants(v: Valuation) -> bool:
    """Some large school has so few participants that the count is in doubt."""
    return any(doubtful_counts(x).any() for x in audited(v).schools.values())


@figure
def doubtful_schools(v: Valuation) -> str:
    """Each such school, with its share of students and its participants."""
    claim(doubts_participants(v), "a doubtful count of participants", "there is none")
    found = []
    for x in audited(v).schools.values():
        shares = x.enrollment.sum(axis=0) / x.enrollment.sum()
        found += [
            f"{x.names[i]} has {percent(shares[i], 0)} of the students in its average and "
            f"{counted(x.participants[i], 'participant')}"
            for i in doubtful_counts(x).nonzero()[0]
            if x.participants is not None
        ]
    return listed(found)


@figure
def bias_without_doubts(v: Valuation) -> str:
    """The measured bias, with those schools left out."""
    flagged = {p: (x, doubtful_counts(x)) for p, x in audited(v).schools.items()}
    biases = {p: bias_without(x, out) for p, (x, out) in flagged.items() if out.any()}
    return _by_payout(v, {p: percent(x) for p, x in biases.items()}, "a doubtful count")
