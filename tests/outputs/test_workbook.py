import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.exhibits import samples
from tests.support.libreoffice import converted, needs_libreoffice
from valuation_core.api.valuation import Valuation
from valuation_core.exhibits.formats import DOLLARS
from valuation_core.exhibits.table import Column, TableBuilder
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.outputs.workbook.writer import write_workbook
from valuation_core.workspace import Workspace

ROOT = Path(__file__).parents[2]
PLANS = {"kapt": 2021, "mpact": 2010, "mpact-horizon": 2015, "virginia": 2018}
LABELED = [("", samples.HEADLINES)]
LABELED += [(f"Table {n}", table) for n, table in enumerate(samples.TABLES[:3], 1)]
LABELED += [(f"Figure {n}", chart) for n, chart in enumerate(samples.CHARTS, 1)]


def written(path, exhibits=LABELED, results=None):
    day, options = datetime.date(2030, 6, 30), {"title": samples.MARKUP, "accent": samples.ACCENT}
    write_workbook(path, exhibits=exhibits, results=results or {}, date=day, **options)
    return path


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return openpyxl.load_workbook(written(tmp_path_factory.mktemp("workbook") / "book.xlsx"))


def sheet_of(book, label):
    return next(sheet for sheet in book if sheet.title.startswith(f"{label} "))


def row_of(sheet, label):
    return next(row for row in sheet.iter_rows() if row[0].value == label)


def test_the_index_links_to_every_exhibit(book):
    links = [row[0].hyperlink.location for row in book["Index"].iter_rows(min_row=5)]
    assert links == [f"'{name}'!A1" for name in book.sheetnames[1:]]
    assert book.sheetnames[1:3] == ["Headlines", "Table 1 Status"]
    assert len(links) == len(LABELED)


def test_figures_are_unrounded_numbers_with_the_reports_formats(book):
    first, ratio = (
        row_of(sheet_of(book, "Table 1"), "Investments")[1],
        row_of(sheet_of(book, "Table 1"), "Funded ratio")[1],
    )
    assert first.value == 33_100_000.4
    assert first.number_format.startswith('"$"#,##0_);"$"(#,##0);')
    assert (ratio.value, ratio.number_format) == (0.526, "0.0%_);(0.0%)")


def test_a_chart_gives_its_figures_and_its_marks(book):
    start = row_of(sheet_of(book, "Figure 1"), 2030)[1]
    assert (start.value, start.number_format.split("_")[0]) == (33e6, '"$"#,##0.0,,')
    assert row_of(sheet_of(book, "Figure 2"), "Assumed")[1].value == 0.055


def test_totals_are_formulas_down_and_across(book):
    assert row_of(sheet_of(book, "Table 1"), "Total assets")[1].value == "=SUM(B6:B7)"
    assert row_of(sheet_of(book, "Table 1"), "Surplus (deficit)")[1].value == "=SUM(B8)-SUM(B9)"
    assert row_of(sheet_of(book, "Table 2"), 2030)[9].value == "=SUM(B6:I6)"


def test_a_total_that_was_reported_a_dollar_out_shows_the_dollar(tmp_path):
    table = TableBuilder([Column("Item"), Column("Amount", DOLLARS)])
    table.total("Total", 31, adds=[table.line("A", 10), table.line("B", 20)])
    path = written(tmp_path / "book.xlsx", [("Table 1", table.table("t", "T", tolerance=1))])
    assert sheet_of(openpyxl.load_workbook(path), "Table 1")["B7"].value == "=SUM(B5:B6)+1"


def test_a_leading_equals_sign_stays_text(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    types = [cell.data_type for cell in cells if cell.value == samples.MARKUP]
    assert types == ["s"] * 8


def test_text_that_looks_like_excels_own_markup_stays_text(tmp_path):
    table = TableBuilder([Column("School")])
    table.line("<r><t>A & M</r>")
    path = written(tmp_path / "book.xlsx", [("Table 1", table.table("t", "T"))])
    assert (
        sheet_of(openpyxl.load_workbook(path), "Table 1")["A5"].value.strip() == "<r><t>A & M</r>"
    )


def test_the_same_exhibits_give_the_same_bytes(tmp_path):
    first, second = (written(tmp_path / name, LABELED[:2]) for name in ("a.xlsx", "b.xlsx"))
    assert first.read_bytes() == second.read_bytes()
    with zipfile.ZipFile(first) as archive:
        assert {member.date_time[0] for member in archive.infolist()} == {1980}
        assert archive.read("docProps/core.xml").count(b"2030-06-30T00:00:00Z") == 2


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """For each plan: its results, the workbook's stored values, and LibreOffice's own."""
    folder, results, bare = tmp_path_factory.mktemp("recalculated"), {}, []
    for plan, year in PLANS.items():
        results[plan] = Valuation(read_settings(Workspace(ROOT), plan, year)).results()
        path = written(folder / f"{plan}.xlsx", LABELED[1:3], results[plan])
        bare.append(folder / f"{plan}-bare.xlsx")
        openpyxl.load_workbook(path).save(bare[-1])  # which drops every stored value
    edited = openpyxl.load_workbook(bare[0])
    row_of(edited["Fund"], 2022)[3].value += 1_000_000
    edited.save(folder / "edited.xlsx")
    converted([*bare, folder / "edited.xlsx"], "xlsx", folder)

    def values(name):
        return openpyxl.load_workbook(folder / f"{name}.xlsx", data_only=True)

    assert row_of(values("kapt-bare")["Fund"], "Liability")[1].value is None
    books = {plan: (results[plan], values(plan), values(f"out/{plan}-bare")) for plan in PLANS}
    return books | {"edited": values("out/edited")}


@needs_libreoffice
@pytest.mark.parametrize("plan", PLANS)
def test_the_fund_sheet_recalculates_to_the_engines_figures(recalculated, plan):
    results, _, fresh = recalculated[plan]
    sheet = fresh["Fund"]
    for label, key in [
        ("Liability", "liability"),
        ("Future contract payments", "pv_contract_payments"),
        ("Surplus (deficit)", "surplus"),
    ]:
        assert row_of(sheet, label)[1].value == pytest.approx(results[key], abs=0.01)
    closing = [cell.value for cell in row_of(sheet, "Fiscal year")].index("Closing assets")
    for year in results["projection"]:
        assert row_of(sheet, year["fiscal_year"])[closing].value == pytest.approx(
            year["assets_end"], abs=0.01
        )


@needs_libreoffice
@pytest.mark.parametrize("plan", PLANS)
def test_every_stored_value_is_what_its_formula_gives(recalculated, plan):
    _, stored, fresh = recalculated[plan]
    for sheet in stored:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if isinstance(cell.value, int | float):
                assert fresh[sheet.title][cell.coordinate].value == pytest.approx(
                    cell.value, abs=1e-3
                )


@needs_libreoffice
def test_a_reviewers_change_to_a_cash_flow_moves_the_liability(recalculated):
    assert 990_000 < row_of(recalculated["edited"]["Fund"], "Liability")[3].value < 1_000_000


def test_a_long_listing_is_as_wide_as_its_widest_cells_wherever_they_are(tmp_path):
    def widths(lines):
        table = TableBuilder([Column("Id"), Column("Paid", DOLLARS)])
        for line in [*[("A1", 1)] * lines, ("A" * 20, 1), ("A1", 123_456_789_012_345), ("A1", 1)]:
            table.line(*line)
        path = written(tmp_path / f"{lines}.xlsx", [("Listing 1", table.table("long", "Long"))])
        columns = sheet_of(openpyxl.load_workbook(path), "Listing 1").column_dimensions
        return [columns[letter].width for letter in "AB"]

    assert widths(2_000) == pytest.approx(widths(2), abs=1.5)


def test_the_fund_sheet_runs_from_market_value_and_has_a_column_for_contributions(office, tmp_path):
    assets = {
        "assets.opening": 800_000,
        "assets.flows": "{investment_income: -100000}",
        "assets.smoothing": "{years: 4, assumed_return: 5%, opening_value: 800000}",
        "assets.scheduled_contributions": "{2032: 50000}",
    }
    office.put("tiny/2030/valuation.yaml", assets)
    results = office.load("tiny", 2030).results()
    path = written(tmp_path / "book.xlsx", [], results)
    sheet = openpyxl.load_workbook(path, data_only=True)["Fund"]
    headings = [cell.value for cell in row_of(sheet, "Fiscal year")]
    assert row_of(sheet, 2031)[headings.index("Opening assets")].value == pytest.approx(700_000)
    assert row_of(sheet, 2032)[headings.index("Contributions")].value == 50_000
    last = results["projection"][-1]
    closing = row_of(sheet, last["fiscal_year"])[headings.index("Closing assets")]
    assert closing.value == pytest.approx(last["assets_end"])
    assert row_of(sheet, "Surplus (deficit)")[3].value == 0
