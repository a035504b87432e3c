"""An audit's headlines, its comparison of results, and the claims reserve."""

from valuation_core.exhibits.catalog.common import SURPLUS, needed, sentence_case
from valuation_core.exhibits.catalog.pricing import child, example_contract
from valuation_core.exhibits.chart import Headline, Headlines
from valuation_core.exhibits.formats import DOLLARS, PERCENT, RATE
from valuation_core.exhibits.table import Cell, Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import millions, percent, rate, surplus_or_deficit
from valuation_core.studies.audit.comparison import JUDGED
from valuation_core.studies.audit.study import Audit
from valuation_core.studies.valuation import Valuation


def audit_of(v: Valuation) -> Audit:
    """`v.audit`, for a section that cannot do without it."""
    return needed(v, v.audit, "audit")


def audit_headlines(v: Valuation) -> Headlines:
    """The retained actuary's position, and how well it stands up."""
    audit = audit_of(v)
    compared, theirs = audit.comparison, audit.params.retained
    items = [
        Headline(
            sentence_case(surplus_or_deficit(theirs.surplus)),
            str(millions(abs(theirs.surplus))),
            "As reported",
            Figure(abs(theirs.surplus), DOLLARS),
        ),
        Headline(
            "Funded ratio",
            str(percent(theirs.funded_ratio)),
            "As reported",
            Figure(theirs.funded_ratio, PERCENT),
        ),
        Headline(
            "Actuaries differ by",
            str(percent(abs(compared.difference("liability") or 0), 2)),
            "In the liability",
            Figure(abs(compared.difference("liability") or 0), RATE),
        ),
    ]
    for horizon in audit.horizons[:1]:
        label, chance = (
            f"Chance of earning {rate(horizon.target)}",
            percent(horizon.average.probability, 0),
        )
        figure = Figure(horizon.average.probability, PERCENT)
        items.append(Headline(label, str(chance), f"Over {horizon.years} years", figure))
    return Headlines("audit-headlines", tuple(items))


def results_compared(v: Valuation) -> Table:
    """One actuary's results beside the other's."""
    audit = audit_of(v)
    compared = audit.comparison
    table = TableBuilder(
        [
            Column(""),
            Column("Retained actuary, as reported", DOLLARS),
            Column(
                f"Reviewing actuary, {'as reported' if audit.params.reviewing else 'computed'}",
                DOLLARS,
            ),
            Column("Difference", RATE),
            Column("Within tolerance"),
        ]
    )

    def cells(figure: str) -> list[Cell]:
        difference = compared.difference(figure)
        return [
            getattr(compared.retained, figure),
            getattr(compared.reviewing, figure),
            None if difference is None else Figure(difference, RATE),
            ("Yes" if compared.agrees(figure) else "No") if figure in JUDGED else None,
        ]

    assets = table.line("Invested assets", *cells("assets"))
    payments = table.line("Future contract payments", *cells("pv_contract_payments"))
    liability = table.line("Less: liability", *cells("liability"))
    table.total(SURPLUS, *cells("surplus"), adds=[assets, payments], less=[liability])
    ratios = compared.retained.funded_ratio, compared.reviewing.funded_ratio
    table.line("Funded ratio", *ratios, format=RATE)
    return table.table(
        "results-compared",
        "The two actuaries’ results",
        f"Each difference is a share of the retained actuary’s figure. The tolerance is "
        f"{rate(compared.tolerance)}.",
    )


def claims_reserves(v: Valuation) -> Table:
    """What each reserve would mean for the funding target and for prices."""
    audit = audit_of(v)
    reserves = (0.0, *needed(v, audit.params.claims_reserves or None, "audit.claims_reserves"))
    theirs = audit.params.retained
    headings = (f"Reserve of {rate(x)}" if x else "No reserve" for x in reserves)
    table = TableBuilder([Column(""), *(Column(heading, DOLLARS) for heading in headings)])
    table.heading("The fund")
    liability = table.line("Liability, as reported", *(theirs.liability for _ in reserves))
    reserve = table.line("Claims reserve", *(x * theirs.liability for x in reserves))
    target = table.total("Target", adds=[liability, reserve], style="subtotal")
    held = table.line(
        "Less: assets and contract payments", *(theirs.total_assets for _ in reserves)
    )
    table.total("Short of (over) target", adds=[target], less=[held])
    table.line("Target funded ratio", *(1 + x for x in reserves), format=PERCENT)
    if v.pricing:
        table.heading(f"Price of {example_contract(v)}")
        prices = [audit.reserve_prices(x) for x in reserves]
        for age in audit.params.ages:
            table.line(f"For {child(age)}", *(by_age[age].lump_sum for by_age in prices))
    return table.table("claims-reserves", "The effect of a claims reserve")
