"""What a pandas Styler shows. Its HTML is the only public account of that."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Any

import pandas as pd
from PIL import ImageColor

from valuation_core.exhibits.frames.values import is_number
from valuation_core.exhibits.table import Look

Place = tuple[int, int]


@dataclass
class Styled:
    """The visible part of a frame. Places count its rows and columns."""

    frame: pd.DataFrame
    caption: str = ""
    shows_index: bool | None = None
    texts: dict[Place, str] = field(default_factory=dict)
    looks: dict[Place, Look] = field(default_factory=dict)
    footer: list[list[str]] = field(default_factory=list)
    """Rows joined on by `concat`, each a label and its cells."""


class _Cells(HTMLParser):
    """The text of each cell, by its classes."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.texts: defaultdict[str, str] = defaultdict(str)
        self._open = ""
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th", "caption", "style"):
            self._open = (dict(attrs).get("class") or tag).strip()
            self.texts[self._open] = ""

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "caption", "style"):
            self._open = ""

    def handle_data(self, data: str) -> None:
        self.texts[self._open] += data

    def matching(self, pattern: str) -> dict[Place, str]:
        found = ((re.match(pattern, name), text) for name, text in self.texts.items())
        return {(int(m[1]), int(m[2])): text.strip() for m, text in found if m}


def read_styler(styler: Any) -> Styled:
    data: pd.DataFrame = styler.data
    styled, plain = (
        _Cells(each.to_html(sparse_index=False, sparse_columns=False))
        for each in (styler, data.style)
    )
    texts, unformatted = (each.matching(r"data row(\d+) col(\d+)") for each in (styled, plain))
    rows, columns = (sorted({place[axis] for place in texts}) for axis in (0, 1))
    places = {(i, j): (r, c) for r, i in enumerate(rows) for c, j in enumerate(columns)}
    frame = data.iloc[rows, columns]
    for axis, name, kept in ((0, "row", rows), (1, "col", columns)):
        pattern = rf"{name}_heading level(\d+) {name}(\d+)"
        labels, usual = styled.matching(pattern), plain.matching(pattern)
        if labels and any(usual[place] != text for place, text in labels.items()):
            levels = sorted({level for level, _ in labels})
            arrays = [[labels[level, n] for n in kept] for level in levels]
            names = [frame.axes[axis].names[level] for level in levels]
            relabeled = pd.MultiIndex.from_arrays(arrays, names=names)
            frame = frame.set_axis(relabeled, axis="columns" if axis else "index")
    # In a formatted column, 25 keeps its place among 1,025 and 2,500, though it looks unformatted.
    formatted = {place[1] for place, text in texts.items() if text != unformatted[place]}
    written = {
        places[i, j]: text
        for (i, j), text in texts.items()
        if j in formatted and (text != unformatted[i, j] or _is_plain_integer(data.iat[i, j], text))
    }
    footer: defaultdict[str, list[str]] = defaultdict(list)
    for name, text in styled.texts.items():
        if row := re.search(r"\bfoot\d+_row\d+", name):
            footer[row[0]].append(text.strip())
    return Styled(
        frame,
        styled.texts["caption"].strip(),
        None if styled.matching(r"row_heading level(\d+) row(\d+)") else False,
        {place: text for place, text in written.items() if not re.search(r"\bnan\b", text)},
        {places[at]: look for at, look in _looks(styled.texts["style"]).items() if at in places},
        list(footer.values()),
    )


def _is_plain_integer(value: object, text: str) -> bool:
    return is_number(value) and "." not in text


def _looks(css: str) -> dict[Place, Look]:
    looks = {}
    for selectors, body in re.findall(r"([^{}]*)\{([^}]*)\}", css):
        rules = {key: value.strip() for key, value in re.findall(r"([\w-]+):([^;]*)", body)}
        look = Look(
            _color(rules.get("background-color") or rules.get("background", "")),
            _color(rules.get("color", "")),
            rules.get("font-weight") in ("bold", "600", "700", "800", "900"),
        )
        if look != Look():
            for r, c in re.findall(r"#T_[^\W_]+_row(\d+)_col(\d+)", selectors):
                looks[int(r), int(c)] = look
    return looks


def _color(css: str) -> str:
    """Empty for what is not one plain color, such as the gradient of `bar`."""
    try:
        return "#{:02x}{:02x}{:02x}".format(*ImageColor.getrgb(css)[:3])
    except ValueError:
        return ""
