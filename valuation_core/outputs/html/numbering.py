"""Numbers the exhibits in the order shown, and draws them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from valuation_core.errors import UserError
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.kinds import Exhibit
from valuation_core.narrative.evaluated import Evaluation, Evaluations
from valuation_core.narrative.sections import Section
from valuation_core.outputs.html.exhibits import exhibit_html
from valuation_core.outputs.type.setting import Medium

_NOUNS = {"table": "Table", "chart": "Figure", "plot": "Figure"}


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
    for place, exhibit in (each for section in sections for each in _shown(section, evaluations)):
        if first := numbered.get(exhibit.id):
            message = f"{exhibit.id} is shown already, in {first.place}. Refer to it instead"
            mend = f'[](#{exhibit.id}), or give this one another id: id="{exhibit.id}-2"'
            raise UserError.at(place, f"{message}, with {mend}.")
        noun = _NOUNS.get(exhibit.kind, "") if exhibit.id else ""
        noun = noun if Numbered(exhibit, "", place).is_printed else "Listing"
        counts[noun] += 1
        exhibit = exhibit if exhibit.id else replace(exhibit, id=f"unnumbered-{counts[noun]}")
        numbered[exhibit.id] = Numbered(exhibit, noun and f"{noun} {counts[noun]}", place)
    return list(numbered.values())


def _shown(section: Section, evaluations: Evaluations) -> Iterator[tuple[str, Exhibit]]:
    """A plot shows itself in the cell that draws it. If a later cell shows it too, that counts."""
    shown = [
        (cell.place, exhibit)
        for cell in section.cells
        for exhibit in evaluations.get(cell.place, Evaluation()).exhibits
    ]
    for n, (place, exhibit) in enumerate(shown):
        later = (each.serial for _, each in shown[n + 1 :] if each.kind == "plot")
        if exhibit.kind != "plot" or exhibit.id or exhibit.serial not in later:
            yield place, exhibit


def draw(numbered: Numbered, accent: str, medium: Medium = "report") -> str:
    """An exhibit's HTML."""
    try:
        return _drawn(numbered.exhibit, numbered.label, accent, medium)
    except ValueError as error:
        raise UserError.at(numbered.place, f"cannot be drawn: {error}") from None


def sketch(chart: Chart, accent: str) -> None:
    """Draw a chart before its number is known. The drawing is cached for `draw` to find."""
    exhibit_html(chart, label="", accent=accent)


@lru_cache(maxsize=256)
def _drawn(exhibit: Exhibit, label: str, accent: str, medium: Medium) -> str:
    return exhibit_html(exhibit, label=label, accent=accent, medium=medium)
