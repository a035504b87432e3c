"""The data review: fixed-size tables for the report, and the rows behind them for the workbook."""

import numpy as np

from valuation_core.exhibits.catalog.common import counted_as
from valuation_core.exhibits.formats import COUNT, DOLLARS, Format
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import counted
from valuation_core.model.result import HALF_A_DOLLAR
from valuation_core.studies.valuation import Valuation

MOST_LISTED = 100_000
"""Well inside the 1,048,576 rows of a worksheet, and few enough to keep a build quick."""


def data_tests(v: Valuation) -> Table | None:
    """How many contracts each test of the census picked out."""
    review = v.data_review
    if not review.findings or not review.file:
        return None
    table = TableBuilder([Column("Test"), Column(counted_as(v), COUNT)])
    for is_fault, heading in ((True, "Apparent errors"), (False, "Possible, but worth a look")):
        if found := [each for each in review.findings.values() if each.is_fault == is_fault]:
            table.heading(heading)
        for each in found:
            table.line(each.label, each.contracts, style="detail")
    return table.table(
        "data-tests",
        f"Tests of the {v.plan.contract_noun} records",
        "A record may be counted under more than one test. A dash means that none was found.",
    )


def data_doubts(v: Valuation) -> Table | None:
    """What was left unread, assumed or found amiss, with the dollars at stake."""
    if not (doubts := v.doubts.printed):
        return None
    columns = [Column("What we assumed or found")]
    if is_sized := any(doubt.size for doubt in doubts):
        columns += [Column("Another reading"), Column("Change in liability", DOLLARS)]
    if moves_payments := any(x.size and abs(x.size.installments) >= HALF_A_DOLLAR for x in doubts):
        columns.append(Column("Change in contract payments", DOLLARS))
    table = TableBuilder(columns)
    for doubt in doubts:
        text = doubt.text
        if doubt.is_label and (finding := v.data_review.findings.get(doubt.key)):
            text += f": {counted(len(finding.rows), 'record')}."
        if size := doubt.size:
            table.line(text, size.reading, size.change, *[size.installments] * moves_payments)
        else:
            table.line(text)
    is_sampled = any(doubt.size and not doubt.size.is_exact for doubt in doubts)
    return table.table(
        "data-doubts",
        "What we assumed about the data" + ", and what is at stake" * is_sized,
        "Each change is measured by itself. None is included in the results." * is_sized,
        "The changes are estimated from a part of the census." * is_sampled,
    )


def control_totals(v: Valuation) -> Table | None:
    """Totals that were stated to us, against the detail behind them."""
    if not (agreements := v.data_review.agreements):
        return None
    table = TableBuilder(
        [
            Column(""),
            Column("As stated", COUNT),
            Column("As we find it", COUNT),
            Column("Difference", COUNT, adds=(2,), less=(1,)),
        ]
    )
    for each in agreements.values():
        style = DOLLARS if each.in_dollars else COUNT
        table.line(each.label, each.stated, each.found, each.difference, format=style)
    return table.table("control-totals", "Stated totals against the detail")


def contract_reconciliation(v: Valuation) -> Table | None:
    """From last year's contracts in force to this year's."""
    if not (matched := v.data_review.reconciliation):
        return None
    labels = {
        "opening": "In force at the last valuation",
        "new": f"New {v.plan.contract_noun}s",
        "began_payment": "Began to draw benefits",
        "depleted": "Depleted",
        "cancelled": "Canceled",
        "expired": "Expired",
        "unexplained": "Unexplained",
    }
    table = TableBuilder(
        [
            Column(""),
            Column("Not yet in payment", COUNT),
            Column("In payment", COUNT),
            Column("Total", COUNT, adds=(1, 2)),
        ]
    )
    lines, closing = matched.lines, matched.lines["closing"]
    rows = [
        table.line(label, *lines[key], lines[key].sum())
        for key, label in labels.items()
        if key in lines
    ]
    table.total("In force at this valuation", *closing, closing.sum(), adds=rows)
    return table.table(
        "contract-reconciliation",
        f"Reconciliation of {v.plan.contract_noun}s in force",
        "“In payment” means that some of the benefits have been used. The unexplained line "
        "is the net of records that left, arrived or changed with no reason in the data.",
    )


def data_listing(v: Valuation) -> Table | None:
    """For the workbook: each row that a test picked out. It holds no name or birth date."""
    review, plan = v.data_review, v.plan
    # The rarest findings come first, so that a cut falls only on the commonest.
    found = sorted(review.findings.values(), key=lambda each: (not each.is_fault, len(each.rows)))
    if not (total := sum(len(each.rows) for each in found)):
        return None
    amount, whole = Format("number", 2), Format("year")
    table = TableBuilder(
        [
            Column("Finding"),
            Column("File"),
            Column("Row", whole),
            Column("Id"),
            Column("Type"),
            Column(counted_as(v), amount),
            Column("Bought", amount, plan.unit.name.capitalize()),
            Column("Used", amount, plan.unit.name.capitalize()),
        ]
    )
    types = [kind.full_label for kind in plan.contract_types.values()]
    for each in found:
        room = MOST_LISTED - len(table.rows)
        rows, source = each.rows[:room], each.file.table
        census = each.file.census[rows]
        columns = (
            [source.file_of(row) for row in rows],
            source.row_numbers[rows],
            each.ids(room),
            [types[kind] for kind in census.contract_type],
            census.count,
            census.units_bought,
            [None if np.isnan(used) else used for used in census.units_used],
        )
        for cells in zip(*columns, strict=True):
            table.line(each.label, *cells)
    cut = f"Only the first {MOST_LISTED:,} of {total:,} lines are listed, rarest finding first."
    return table.table(
        "workbook-data-review", "Records found by the data review", cut * (total > MOST_LISTED)
    )
