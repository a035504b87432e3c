"""The what-if options of `prepaid value`, and its answer beside the base case."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from valuation_core.errors import Problems, UserError

if TYPE_CHECKING:
    from valuation_core.api.valuation import Valuation


def _option(name: str, metavar: str, help: str) -> Any:
    return typer.Option(
        name, metavar=metavar, help=help, rich_help_panel="What-if (each may repeat)"
    )


Sets = Annotated[
    list[str] | None,
    _option("--set", "NAME=VALUE", "Replace an assumption, as in investment_return=3%."),
]
Shifts = Annotated[
    list[str] | None,
    _option("--shift", "NAME=VALUE", "Add to a rate, as in tuition_growth=1%; years=3 limits it."),
]
Contributions = Annotated[
    list[str] | None,
    _option("--contribute", "YEAR=DOLLARS", "Pay money in at the start of a fiscal year."),
]
_EXAMPLES = {
    "--set": "investment_return=3%",
    "--shift": "investment_return=-1%",
    "--contribute": "2030=5000000",
}


def what_if_arguments(
    sets: Sequence[str], shifts: Sequence[str], contributions: Sequence[str]
) -> dict[str, Any]:
    """The options as the arguments of `what_if`. Empty if none was given."""
    arguments = _nested("--set", sets)
    for name in arguments.keys() & {"shift", "contributions"}:
        raise UserError.at("--set", f"{name} is not an assumption. Use --shift or --contribute.")
    blocks = {
        "shift": _nested("--shift", shifts),
        "contributions": _nested("--contribute", contributions),
    }
    return arguments | {name: block for name, block in blocks.items() if block}


def _nested(option: str, pairs: Sequence[str]) -> dict[str, Any]:
    """A dotted name reaches into a block, and a value is read as it would be in YAML."""
    from valuation_core.files.yaml.tree import parse

    found: dict[str, Any] = {}
    for pair in pairs:
        name, _, text = (part.strip() for part in pair.partition("="))
        if not (name and text):
            raise UserError.at(f"{option} {pair}", f"needs a value, as in {_EXAMPLES[option]}.")
        *path, last = name.split(".")
        block = found
        for key in path:
            block = block.setdefault(key, {}) if isinstance(block, dict) else block
        if not isinstance(block, dict) or last in block:
            raise UserError.at(f"{option} {pair}", f"{name} is given twice. Give it once.")
        problems = Problems()
        block[last] = parse(f"value: {text}", f"{option} {pair}", problems).value["value"]
        problems.raise_any()
    return found


def side_by_side(base: "Valuation", other: "Valuation") -> list[tuple[str, ...]]:
    """Rows of a label, the base case, the what-if and the change."""
    from valuation_core.exhibits.words import dollars, number, percent

    rows: list[tuple[str, ...]] = [("", "Base case", "What-if", "Change")]

    def add(label: str, name: str) -> None:
        before, after = getattr(base, name), getattr(other, name)
        if "ratio" in name:
            change = f"{number((after - before) * 100, 1)} points"
            rows.append((label, percent(before), percent(after), change))
        else:
            rows.append((label, dollars(before), dollars(after), dollars(after - before)))

    add("Assets", "total_assets")
    add("Liability", "liability")
    add("Surplus (deficit)", "surplus")
    add("Funded ratio", "funded_ratio")
    if other.pv_contributions:
        add("Value of contributions to come", "pv_contributions")
        add("Surplus (deficit) with them", "surplus_with_contributions")
        add("Funded ratio with them", "funded_ratio_with_contributions")
    years = (
        f"Fiscal {v.depletion_year}" if v.depletion_year else "Not projected" for v in (base, other)
    )
    rows.append(("Fund depleted", *years, ""))
    before, after = base.shortfall.total, other.shortfall.total
    if before or after:
        rows.append(
            ("Payments after that", dollars(before), dollars(after), dollars(after - before))
        )
    return rows
