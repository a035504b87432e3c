"""The sheet on which a reviewer traces the fund and the liability from the cash flows.

It restates the fund's arithmetic as spreadsheet formulas, from results.json alone, and shows the
report's figures beside its own. No result is taken from here.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from valuation_core.exhibits.formats import DOLLARS, RATE, YEAR, Format
from valuation_core.outputs.workbook.sheet import FIRST_ROW, Book, Sheet, number_format

_PAID_OUT = ("tuition", "refunds", "expenses")
_CONTRIBUTIONS = {"label": "Contributions", "kind": "outside", "at": 0.0}
_TIME = Format("number", 4)
_INPUT = "#0000ff"
_SUMMARY, _TERMS = FIRST_ROW, FIRST_ROW + 7
_TIMES = _TERMS + 3
_GROUPS, _HEAD, _TOP = _TIMES + 1, _TIMES + 2, _TIMES + 3
_ROLL_FORWARD = (
    "Opening assets",
    "Receipts, with interest",
    "Payments, with interest",
    "Investment expense, with interest",
    "Closing assets",
    "Closing assets in the report",
)
_BACKWARD = ("Needed by year end", "Fund needed at start", "Value of contract payments at start")
_NOTES = (
    "Blue figures are inputs from the valuation, and black ones are formulas. Change an input, "
    "and the rest follow.",
    "Each flow earns or costs interest from its time of payment to the end of the year. The "
    "investment expense is charged on opening assets, when they are positive.",
    "Contributions arrive at the start of the year. They move the fund, and not the liability.",
    "The fund needed is the amount that, with contract payments and no outside money, would pay "
    "everything and end at zero. It is found backward from the last year. The liability is that "
    "fund today, plus the value of the contract payments.",
)


@dataclass(frozen=True)
class _Term:
    """Part of a formula, with the value that it has."""

    text: str
    value: float

    def __add__(self, other: "_Term") -> "_Term":
        return _Term(f"{self.text}+{other.text}", self.value + other.value)

    def __sub__(self, other: "_Term") -> "_Term":
        return _Term(f"{self.text}-{other.factor}", self.value - other.value)

    def __mul__(self, other: "_Term") -> "_Term":
        return _Term(f"{self.factor}*{other.factor}", self.value * other.value)

    def __truediv__(self, other: "_Term") -> "_Term":
        return _Term(f"{self.factor}/{other.factor}", self.value / other.value)

    def __pow__(self, other: "_Term") -> "_Term":
        return _Term(f"{self.factor}^{other.factor}", self.value**other.value)

    @property
    def factor(self) -> str:
        """The text, in parentheses if it is a sum."""
        depth = 0
        for character in self.text:
            depth += (character == "(") - (character == ")")
            if character in "+-" and not depth:
                return f"({self.text})"
        return self.text


_ZERO, _ONE = _Term("0", 0), _Term("1", 1)


def _sum(terms: Iterable[_Term]) -> _Term:
    first, *rest = list(terms) or [_ZERO]
    return sum(rest, first)


def _if_positive(test: _Term, then: _Term, otherwise: _Term) -> _Term:
    value = then.value if test.value > 0 else otherwise.value
    return _Term(f"IF({test.text}>0,{then.text},{otherwise.text})", value)


@dataclass(frozen=True)
class _Cells:
    """Each method writes a cell and returns a reference to it."""

    sheet: Sheet

    def given(self, r: int, c: int, value: float, style: Format = DOLLARS) -> _Term:
        self.sheet.figure(r, c, value, num_format=number_format(style), font_color=_INPUT)
        return _Term(xl_rowcol_to_cell(r, c, row_abs=r < _TOP, col_abs=r < _TOP), value)

    def worked(self, r: int, c: int, term: _Term, style: Format = DOLLARS) -> _Term:
        self.sheet.figure(r, c, term.value, term.text, num_format=number_format(style))
        return _Term(xl_rowcol_to_cell(r, c), term.value)


@dataclass(frozen=True)
class _Year:
    """One row's inputs, and the formulas that carry them to the end of the year."""

    rate: _Term
    assumed_rate: _Term
    flows: Sequence[tuple[str, _Term, _Term]]
    """Each stream's kind, amount and time of payment."""
    is_compound: bool

    def growth(self, rate: _Term, at: _Term) -> _Term:
        return (_ONE + rate) ** (_ONE - at) if self.is_compound else _ONE + rate * (_ONE - at)

    def carried(self, kinds: Sequence[str], rate: _Term) -> _Term:
        return _sum(x * self.growth(rate, at) for kind, x, at in self.flows if kind in kinds)


def write_fund(book: Book, results: dict[str, Any]) -> None:
    flows = results["cash_flows"]
    title = "The fund and the liability, rebuilt in formulas from the cash flows"
    sheet = book.sheet("Fund", title, f"Dollars. Interest within a year is {flows['interest']}.")
    if not any(stream["label"] == _CONTRIBUTIONS["label"] for stream in flows["streams"]):
        # An empty column lets the reader try an appropriation.
        empty = _CONTRIBUTIONS | {"amounts": [0.0] * len(flows["fiscal_years"])}
        flows = flows | {"streams": [*flows["streams"], empty]}
    cells, left = _Cells(sheet), 3 + len(flows["streams"])
    right = left + len(_ROLL_FORWARD)
    sheet.lay_out([34, *[16] * (right + len(_BACKWARD) - 1)], None, landscape=True)
    _write_headings(sheet, [stream["label"] for stream in flows["streams"]])
    sheet.text(_TERMS, 0, "Investment expense, share of assets")
    sheet.text(_TERMS + 1, 0, "Its time of payment, in years")
    charge = cells.given(_TERMS, 1, flows["investment_expense"]["rate"], Format("percent", 3))
    charged_at = cells.given(_TERMS + 1, 1, flows["investment_expense"]["at"], _TIME)
    assets = cells.given(_SUMMARY + 1, 1, results["assets"])
    closing = assets
    if unrecognized := flows["opening_assets"] - results["assets"]:
        sheet.text(_TERMS + 2, 0, "Market value less smoothed value")
        closing += cells.given(_TERMS + 2, 1, unrecognized)
    years = _write_inputs(cells, flows)

    payments = []
    for r, (year, reported) in enumerate(zip(years, results["projection"], strict=True), _TOP):
        opening = cells.worked(r, left, closing)
        received = cells.worked(
            r, left + 1, year.carried(("contract_payments", "outside"), year.rate)
        )
        paid = cells.worked(r, left + 2, year.carried(_PAID_OUT, year.rate))
        expense = (
            charge * _if_positive(opening, opening, _ZERO) * year.growth(year.rate, charged_at)
        )
        expense = cells.worked(r, left + 3, expense)
        closing = cells.worked(
            r, left + 4, opening * (_ONE + year.rate) + received - paid - expense
        )
        cells.given(r, left + 5, reported["assets_end"])
        payments.append(paid)

    fund = receivable = _ZERO
    for r, (year, paid) in reversed(list(enumerate(zip(years, payments, strict=True), _TOP))):
        needed = cells.worked(
            r, right, fund + paid - year.carried(["contract_payments"], year.rate)
        )
        drag = _if_positive(needed, charge * year.growth(year.rate, charged_at), _ZERO)
        fund = cells.worked(r, right + 1, needed / (_ONE + year.rate - drag))
        due = receivable + year.carried(["contract_payments"], year.assumed_rate)
        receivable = cells.worked(r, right + 2, due / (_ONE + year.assumed_rate))
    _write_summary(cells, results, assets, fund, receivable)
    sheet.notes(_TOP + len(years) + 1, _NOTES)


def _write_headings(sheet: Sheet, streams: Sequence[str]) -> None:
    groups = {
        "": ("Fiscal year", "Return", "Assumed return"),
        "Cash flows": streams,
        "The fund, rolled forward": _ROLL_FORWARD,
        "The liability, worked backward": _BACKWARD,
    }
    first = 0
    for group, headings in (each for each in groups.items() if each[1]):
        sheet.span(_GROUPS, first, first + len(headings) - 1, group)
        for c, heading in enumerate(headings, first):
            sheet.head(_HEAD, c, heading, "right" if c else "left")
        first += len(headings)


def _write_inputs(cells: _Cells, flows: dict[str, Any]) -> list[_Year]:
    cells.sheet.text(_TIMES, 0, "Time of each flow, in years")
    streams = list(enumerate(flows["streams"], 3))
    times = {c: cells.given(_TIMES, c, stream["at"], _TIME) for c, stream in streams}
    years = []
    for n, fiscal_year in enumerate(flows["fiscal_years"]):
        r = _TOP + n
        cells.sheet.figure(r, 0, fiscal_year, num_format=number_format(YEAR), align="left")
        rate = cells.given(r, 1, flows["returns"][n], RATE)
        assumed = cells.given(r, 2, flows["assumed_returns"][n], RATE)
        amounts = [(x["kind"], cells.given(r, c, x["amounts"][n]), times[c]) for c, x in streams]
        years.append(_Year(rate, assumed, amounts, flows["interest"] == "compound"))
    return years


def _write_summary(
    cells: _Cells, results: dict[str, Any], assets: _Term, fund: _Term, receivable: _Term
) -> None:
    for c, heading in enumerate(("", "This sheet", "The report", "Difference")):
        cells.sheet.head(_SUMMARY, c, heading)
    receivable = cells.worked(_SUMMARY + 2, 1, receivable)
    liability = cells.worked(_SUMMARY + 3, 1, fund + receivable)
    lines = {
        "assets": ("Assets", assets),
        "pv_contract_payments": ("Future contract payments", receivable),
        "liability": ("Liability", liability),
        "surplus": (
            "Surplus (deficit)",
            cells.worked(_SUMMARY + 4, 1, assets + receivable - liability),
        ),
    }
    if liability.value:
        ratio = cells.worked(_SUMMARY + 5, 1, (assets + receivable) / liability, RATE)
        lines["funded_ratio"] = ("Funded ratio", ratio)
    for r, (key, (label, term)) in enumerate(lines.items(), _SUMMARY + 1):
        style, places = (RATE, 6) if key == "funded_ratio" else (DOLLARS, 2)
        cells.sheet.text(r, 0, label)
        gap = term - cells.given(r, 2, results[key], style)
        cells.worked(r, 3, _Term(f"ROUND({gap.text},{places})", round(gap.value, places)), style)
