"""Numbers the exhibits in the order shown, and draws them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from valuation_core.errors import UserError
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.kinds import Exhibit
from valuation_core.narrative.evaluated import Evaluation, Evaluations
from valuation_core.narrative.sections import Section
from valuation_core.outputs.html.exhibits import exhibit_html

_NOUNS = {"table": "Table", "chart": "Figure"}


@dataclass(frozen=True)
class Numbered:
    """An exhibit, its label, such as "Table 3", and the cell that shows it."""

    exhibit: Exhibit
    label: str
    place: str

    @property
    def is_printed(self) -> bool:
        return not self.exhibit.id.startswith("workbook-")


def number_exhibits(sections: Sequence[Section], evaluations: Evaluations) -> list[Numbered]:
    numbered: dict[str, Numbered] = {}
    counts: Counter[str] = Counter()
    for cell in (cell for section in sections for cell in section.cells):
        for exhibit in evaluations.get(cell.place, Evaluation()).exhibits:
            if first := numbered.get(exhibit.id):
                message = f"{exhibit.id} is shown already, in {first.place}. Refer to it instead"
                raise UserError.at(cell.place, f"{message}: [](#{exhibit.id}).")
            printed = Numbered(exhibit, "", cell.place).is_printed
            noun = _NOUNS.get(exhibit.kind, "") if printed else "Listing"
            counts[noun] += 1
            numbered[exhibit.id] = Numbered(exhibit, noun and f"{noun} {counts[noun]}", cell.place)
    return list(numbered.values())


def draw(numbered: Numbered, accent: str) -> str:
    """An exhibit's HTML."""
    try:
        return _drawn(numbered.exhibit, numbered.label, accent)
    except ValueError as error:
        raise UserError.at(numbered.place, f"cannot be drawn: {error}") from None


def sketch(chart: Chart, accent: str) -> None:
    """Draw a chart before its number is known. The drawing is cached for `draw` to find."""
    exhibit_html(chart, label="", accent=accent)


@lru_cache(maxsize=256)
def _drawn(exhibit: Exhibit, label: str, accent: str) -> str:
    return exhibit_html(exhibit, label=label, accent=accent)
