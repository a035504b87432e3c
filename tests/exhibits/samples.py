"""Synthetic exhibits of every kind, including the awkward ones."""

import math

from valuation_core.exhibits.chart import Chart, Headline, Headlines, Mark, Series
from valuation_core.exhibits.formats import COUNT, DOLLARS, MILLIONS, PERCENT, RATE, YEAR
from valuation_core.exhibits.table import Column, Figure, TableBuilder

ACCENT = "#17456b"
YEARS = tuple(range(2030, 2046))
MARKUP = '=1+1 <b>&"{{ x }}" $a^2$'
SCENARIOS = {
    "Valuation assumptions": 0,
    "Return 1 point higher": 0.4,
    "Return 1 point lower": -0.4,
    "Tuition increases 1 point higher": -2.1,
    "Tuition increases 1 point lower": 2.0,
    "Every contract refunded now": 6.5,
    "Tuition higher and return lower in every year of the projection": -2.5,
    "Refunds at closure": 0.01,
}


def statement():
    table = TableBuilder([Column(""), Column("2030", DOLLARS), Column("2029", DOLLARS)])
    table.heading("Assets")
    assets = [
        table.line("Investments", 33_100_000.4, 41_000_000, style="detail"),
        table.line("Future contract payments", 52_000, 0, style="detail"),
    ]
    held = table.total("Total assets", adds=assets, style="subtotal")
    owed = table.line("Liability", 63_026_944, 70_500_000)
    table.total("Surplus (deficit)", adds=[held], less=[owed])
    table.line("Funded ratio", 0.526, 0.5816, format=PERCENT)
    table.line("Fund depleted", Figure(2034, YEAR), "Never")
    return table.table("status", "Funded status", "Synthetic figures.", unit="At June 30")


def wide(columns=9, rows=12, amount=-12_345_678, style=DOLLARS):
    group = ["Paid during the year"] * 3 + ["Received"] * 2 + [""] * columns
    heads = [Column(f"Contract type {n + 1}", style, group[n]) for n in range(columns - 1)]
    total = Column("Total", style, adds=tuple(range(1, columns)))
    table = TableBuilder([Column("Fiscal year", YEAR), *heads, total])
    cells = [amount * (-1) ** (n % 3) for n in range(columns - 1)]
    lines = [
        table.line(2030 + r, *(x * (-1) ** r for x in cells), sum(cells) * (-1) ** r)
        for r in range(rows)
    ]
    table.total("Total", adds=lines[:1])
    return table.table(f"wide-{columns}-{rows}", "Projection")


def provisions():
    table = TableBuilder([Column("Provision"), Column("Terms")])
    table.line(
        "Refunds on cancellation", "The purchaser receives what was paid in, less fees. " * 5
    )
    table.line(MARKUP, MARKUP)
    return table.table("provisions", MARKUP, MARKUP, unit=MARKUP)


def chart(shape, categories, series, style=MILLIONS, **options):
    series = tuple(
        Series(label, tuple(x), label.startswith("Valuation")) for label, x in series.items()
    )
    options = {"id": shape, "unit": "$ millions", **options}
    title, description = "The fund runs out in fiscal 2034", "Assets fall each year."
    return Chart(
        title=title,
        shape=shape,
        categories=tuple(categories),
        series=series,
        format=style,
        description=description,
        **options,
    )


def _run_off(shift, years):
    path = [33e6 - (65e6 - shift * 1e6) * (1 - math.exp(-n / 5)) for n in range(years)]
    return path + [None] * (len(YEARS) - years)


_STEPS = (
    "2029",
    "Interest",
    "Investment experience",
    "Tuition",
    "Changes in the assumed return and in tuition growth",
    "Other",
    "2030",
)
_PAID = [12e6 * math.exp(-n / 4) for n in range(len(YEARS))]
CHARTS = [
    chart(
        "lines",
        YEARS,
        {label: _run_off(x, 9 if x > 5 else 16) for label, x in SCENARIOS.items()},
        category_format=YEAR,
    ),
    chart(
        "lines",
        range(1990, 2031),
        {"Universities": [0.06 + 0.03 * math.sin(n) for n in range(41)]},
        RATE,
        id="history",
        marks=(Mark("Assumed", 0.055),),
        compact=True,
    ),
    chart(
        "fan",
        YEARS,
        {
            f"{p}th percentile": [9e8 + n * (p - 70) * 2e6 for n in range(16)]
            for p in (5, 25, 50, 75, 95)
        },
    ),
    chart(
        "columns",
        YEARS,
        {
            "Contract payments": [2e5, 1e5] + [0] * 14,
            "Fund assets": [*_PAID[:3], 2e6] + [0] * 12,
            "Outside money": [0, 0, 0, _PAID[3] - 2e6, *_PAID[4:]],
        },
        category_format=YEAR,
    ),
    chart(
        "columns",
        ("Four-year university", "Community college", MARKUP),
        {"Contracts": [2, 1, 3]},
        COUNT,
        id="named",
        marks=(Mark("Average", 2),),
        compact=True,
    ),
    chart(
        "bars",
        ("Assets", "Liability"),
        {
            "Invested assets": (33.1e6, None),
            "Contract payments": (5e4, None),
            "Tuition": (None, 55e6),
            "Refunds": (None, 6e6),
            "Expenses": (None, 2e6),
        },
    ),
    chart("bars", list(SCENARIOS)[3:], {"Contracts": (1900, 420, 200, 71, 0)}, COUNT, id="types"),
    chart("waterfall", _STEPS, {"Surplus": (-34e6, -1.1e6, 3.9e6, 1.4e6, -0.4e6, 0.3e6, -29.9e6)}),
    chart("waterfall", _STEPS, {"Surplus": (780e6, 49e6, -8e6, 31e6, -65e6, 0, 787e6)}, id="large"),
    chart("waterfall", _STEPS, {"Surplus": (-4e6, -1e6, 9e6, 1e6, -2e6, 1e6, 4e6)}, id="crossing"),
    chart(
        "tornado", list(SCENARIOS)[1:], {"Gain": [x * 1e6 for x in list(SCENARIOS.values())[1:]]}
    ),
    chart(
        "histogram",
        [15e8 + n * 4e7 for n in range(40)],
        {"Share": [0.08 * math.exp(-(((n - 16) / 7) ** 2)) for n in range(40)]},
        PERCENT,
        category_format=MILLIONS,
        category_label="Fund required today, $ millions",
        marks=(Mark("Median", 21.4e8), Mark("Actual assets", 22e8)),
    ),
]
HEADLINES = Headlines(
    "headlines",
    (
        Headline("Assets", "$2,833.2 million", "2029: $2,741.0 million"),
        Headline("Liability", "$63.0 million", "2029: $70.5 million"),
        Headline("Deficit", "$29.9 million", "2029: $29.5 million surplus"),
        Headline("Funded ratio", "52.6%", "2029: 58.2%"),
        Headline("Fund depleted", "Fiscal 2034"),
    ),
)
TABLES = [statement(), wide(), provisions(), wide(15, 45, 1234, COUNT), wide(13)]
EXHIBITS = [HEADLINES, *TABLES, *CHARTS]
