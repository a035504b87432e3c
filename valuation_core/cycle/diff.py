"""`prepaid diff`: two sets of results, figure by figure."""

import json
import re
from pathlib import Path
from typing import Any

from valuation_core.errors import UserError, newer_format
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.records.figures import (
    RESULTS_FORMAT,
    figures,
    is_amount,
    is_number,
    is_same,
)
from valuation_core.inputs.records.issued import find_revision, read_issued
from valuation_core.outputs.columns import lined_up
from valuation_core.workspace import Workspace, named_valuation

_MEND = "Name a report's folder, a results.json or an issued.json, or give PLAN/YEAR."
_YEARLY = re.compile(r"\[\d{4}\]")


def read_results(name: str, folder: Path | None) -> dict[str, Any]:
    """The results of a file or a build's folder, or those of PLAN/YEAR or PLAN/YEAR@2.

    An issued.json gives those of its latest revision.
    """
    path = Path(name)
    if (built := path / "results.json").is_file() and not named_valuation(name):
        path = built
    if not path.is_file():
        if not (named := named_valuation(name)):
            raise UserError.at(name, f"holds no results. {_MEND}")
        workspace, (plan, year, number) = Workspace.find(folder), named
        if number is not None:
            return find_revision(workspace, plan, year, number)[1].results
        settings = read_settings(workspace, plan, year)

        from valuation_core.api.valuation import Valuation

        return Valuation(settings).results()
    try:
        results = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise UserError.at(name, f"cannot be read as JSON ({error}). {_MEND}") from None
    other = UserError.at(name, f"is not a results.json. {_MEND}")
    if not (isinstance(results, dict) and isinstance(results.get("format"), int)):
        raise other
    if "revisions" in results:
        return read_issued(path, Workspace(Path())).revisions[-1].results
    if results["format"] > RESULTS_FORMAT:
        raise newer_format(name, results["format"])
    if "valuation_date" not in results or "tuition" not in results:
        raise other
    return results


def comparison(before: dict[str, Any], after: dict[str, Any], every_year: bool) -> list[str]:
    """A line for each figure that differs, and a count."""
    old, new = dict(figures(before)), dict(figures(after))
    pairs = {key: (old.get(key), new.get(key)) for key in old | new}
    changed = [key for key, pair in pairs.items() if not is_same(key, *pair)]
    if not changed:
        return [f"All {len(pairs):,} figures are the same."]
    listed = [key for key in changed if every_year or not _YEARLY.search(key)]
    rows = [("Figure", "First", "Second", "Change"), *(_row(key, *pairs[key]) for key in listed)]
    count = f"{len(changed):,} of {len(pairs):,} figures differ."
    if unlisted := len(changed) - len(listed):
        count += f" Add --all to see the {unlisted:,} that belong to single projected years."
    return [*lined_up(rows, right={1, 2, 3}), count] if listed else [count]


def _row(name: str, old: Any, new: Any) -> tuple[str, ...]:
    numbers = [value for value in (old, new) if is_number(value)]
    if all(isinstance(value, int) for value in numbers):
        style = "d"
    else:
        style = "z,.2f" if any(is_amount(name, number) for number in numbers) else "z.6f"
    shown = [
        format(value, style) if is_number(value) else str(value).replace("None", "none")
        for value in (old, new)
    ]
    return (name, *shown, format(new - old, f"+{style}") if len(numbers) == 2 else "")
