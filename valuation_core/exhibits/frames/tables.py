"""Lays a frame out as a table: its index, headings, formats and totals."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from valuation_core.errors import UserError, suggest
from valuation_core.exhibits.formats import TEXT, Format
from valuation_core.exhibits.frames import values
from valuation_core.exhibits.frames.styler import Styled, read_styler
from valuation_core.exhibits.frames.values import Style, heading, in_words, is_missing, is_number
from valuation_core.exhibits.table import Cell, Column, Figure, Row, RowStyle, Table

_TOTAL = re.compile(r"(grand )?totals?|all", re.IGNORECASE)
_SUBTOTAL = re.compile(r"(sub-?)?total(,.*| (for|of) .*)?|.* subtotal", re.IGNORECASE)


@dataclass
class _Field:
    """A column of the frame, or the last level of its index."""

    key: Any
    column: Column
    values: list[Any]
    position: int | None = None
    style: Style | None = None

    @property
    def name(self) -> str:
        if is_number(self.key):  # its group names the headings, and not the figures under them
            return self.column.heading
        return f"{self.column.group} {self.column.heading}".strip()

    def is_called(self, key: Any) -> bool:
        parts = self.key if isinstance(self.key, tuple) else ()
        return bool(key == self.key or key in parts or key == self.column.heading)

    def cell(self, value: Any, style: Style | None = None) -> Cell:
        own, style = style is not None, style or self.style
        if is_missing(value):
            return None
        if is_number(value) and not math.isfinite(value):
            mend = "Look for a division by zero, or replace it with a blank."
            raise UserError.at("", f"the column {self.name!r} holds {value}. {mend}")
        if style is None or (isinstance(style, Format) and not is_number(value)):
            return values.usual_cell(value, self.column.format)
        if isinstance(style, Format):
            return Figure(float(value), style) if own else float(value)
        try:
            return values.written_cell(value, str(style(value)), self.column.format)
        except (TypeError, ValueError, AttributeError) as error:
            if isinstance(value, str):  # a remark among figures, such as "n/a"
                return value
            message = f"the format of {self.name!r} cannot show {value!r}: {error}."
            raise UserError.at("", message) from None


def frame_table(
    data: Any, *, formats: Any = None, total: Any = False, index: bool | None = None
) -> Table:
    """A table with no id. Its title is a Styler's caption, if there is one."""
    styled = _styled(data)
    frame = styled.frame
    fields = list(_columns(frame))
    index = styled.shows_index if index is None else index
    groups = [""] * len(frame)
    if _index_means_something(frame, fields) if index is None else index:
        labels, groups = _labels(frame.index)
        fields.insert(0, labels)
    if not fields:
        raise UserError.at("", "the table has no columns.")
    if total and _is_amount(fields[0]):
        fields.insert(0, _Field(None, Column(""), [None] * len(frame)))
    by_row = _apply_formats(formats, fields)
    styles = _row_styles(fields[0].values, groups)
    rows, looks = [], []
    for r, style in enumerate(styles):
        if groups[r] and (r == 0 or groups[r] != groups[r - 1]):
            rows.append(Row((groups[r], *[None] * (len(fields) - 1)), "heading"))
        cells = []
        for c, field in enumerate(fields):
            value, place = field.values[r], (r, -1 if field.position is None else field.position)
            cells.append(field.cell(value, by_row.get(r) if c else None))
            if place in styled.texts and field.style is None:
                value = None if is_missing(value) else value
                cells[-1] = values.written_cell(value, styled.texts[place], field.column.format)
            if look := styled.looks.get(place):
                looks.append((len(rows), c, look))
        rows.append(Row(tuple(cells), style))
    if total and rows and styles[-1] != "total":
        rows.append(_total(fields, total, styles, rows))
    for texts in styled.footer:
        rows.append(Row(tuple([*[""] * len(fields), *texts][-len(fields) :]), "total"))
    columns = tuple(field.column for field in fields)
    return Table("", styled.caption, columns, tuple(rows), looks=tuple(looks), splits=True)


def _styled(data: Any) -> Styled:
    if isinstance(getattr(data, "data", None), pd.DataFrame) and hasattr(data, "to_html"):
        return read_styler(data)
    if isinstance(data, Mapping) and all(map(pd.api.types.is_scalar, data.values())):
        data = pd.Series(data)
    if isinstance(data, pd.Series):
        return Styled(data.to_frame("" if data.name is None else data.name))
    if hasattr(data, "to_frame"):
        return Styled(data.to_frame())
    try:
        return Styled(pd.DataFrame(data))
    except (TypeError, ValueError):
        message = f"table takes a DataFrame, a Series or a Styler, not {type(data).__name__}."
        raise UserError.at("", message) from None


def _columns(frame: pd.DataFrame) -> Iterator[_Field]:
    keys, axis = list(frame.columns), heading(frame.columns.name)
    across = values.figure_headings(axis, keys) if axis and all(map(is_number, keys)) else []
    throughout = values.usual_format("", list(frame.to_numpy().flat) if across else [])
    for position, key in enumerate(keys):
        parts = key if isinstance(frame.columns, pd.MultiIndex) else (key,)
        *upper, last = [text for part in parts if (text := heading(part))] or [""]
        column = list(frame.iloc[:, position])
        style = values.usual_format(" ".join([*upper, last]), column)
        if across:
            upper, last, style = [axis], across[position], throughout
        yield _Field(key, Column(last, style, ", ".join(upper)), column, position)


def _is_amount(field: _Field) -> bool:
    return field.position is not None and field.column.format.kind not in ("text", "year")


def _index_means_something(frame: pd.DataFrame, fields: list[_Field]) -> bool:
    """Row numbers do not, even after sorting or filtering has shuffled them."""
    index = frame.index
    if any(name is not None for name in index.names):
        return True
    if not pd.api.types.is_integer_dtype(index):
        return len(index) > 0
    if values.are_years(list(index)) and len(index) and index.is_monotonic_increasing:
        return True
    counts_rows = set(index) == set(range(len(set(index))))
    return not counts_rows and all(map(_is_amount, fields))


def _labels(index: "pd.Index[Any]") -> tuple[_Field, list[str]]:
    """The innermost labels, and for each row the outer ones, which head its group."""
    labels, groups = [], []
    for key in index:
        parts = key if isinstance(index, pd.MultiIndex) else (key,)
        *outer, last = [part for part in parts if not isinstance(part, str) or part] or [""]
        labels.append(last)
        groups.append(", ".join(map(in_words, outer)))
    names = [heading(name) for name in index.names if name is not None]
    name = " and ".join([*names[:1], *(each.lower() for each in names[1:])])
    style = values.usual_format(names[-1] if names else "", labels)
    # Among figures a dash means nothing, but as a label 0 is an age or a year like any other.
    if any(is_number(label) and label == 0 for label in labels):
        return _Field(index.names[-1], Column(name, style), labels, style=in_words), groups
    return _Field(index.names[-1], Column(name, style), labels), groups


def _apply_formats(formats: Any, fields: list[_Field]) -> dict[int, Style]:
    """Give each named column its format, and return those that name rows."""
    if formats is None:
        return {}
    if not isinstance(formats, Mapping):
        formats = {field.key: formats for field in fields if _is_amount(field)}
    by_row = {}
    for key, given in formats.items():
        style = values.read_style(given)
        rows = [r for r, label in enumerate(fields[0].values) if in_words(label) == in_words(key)]
        if rows and not any(field.is_called(key) for field in fields):
            by_row.update(dict.fromkeys(rows, style))
            continue
        for field in _called(key, fields, "formats"):
            field.style = style
            if isinstance(style, Format) and field.column.format != TEXT:
                field.column = replace(field.column, format=style)
    return by_row


def _called(key: Any, fields: list[_Field], argument: str) -> list[_Field]:
    if found := [field for field in fields if field.is_called(key)]:
        return found
    hint = suggest(str(key), [str(field.key) for field in fields if field.key is not None])
    raise UserError.at("", f"{argument} names {key!r}, which is not a column. {hint}")


def _row_styles(labels: Sequence[Any], groups: Sequence[str]) -> list[RowStyle]:
    """A frame's own totals are set as totals, and never added in again."""
    styles: list[RowStyle] = []
    for r, (label, group) in enumerate(zip(map(in_words, labels), groups, strict=True)):
        if 0 < r == len(labels) - 1 and not group and _TOTAL.fullmatch(label):
            styles.append("total")
        elif r and _SUBTOTAL.fullmatch(label):
            styles.append("subtotal")
        else:
            styles.append("detail" if group else "line")
    return styles


def _total(fields: list[_Field], total: Any, styles: list[RowStyle], rows: list[Row]) -> Row:
    keys = [total] if isinstance(total, str) else [] if total is True else total
    named = [field for key in keys for field in _called(key, fields, "total")]
    for field in named:
        if field.column.format == TEXT and any(not is_missing(x) for x in field.values):
            raise UserError.at("", f"the column {field.name!r} holds no figures to total.")
    adds = tuple(r for r, row in enumerate(rows) if row.style in ("line", "detail"))
    cells: list[Cell] = ["Total"]
    by_year = fields[0].column.format.kind == "year"
    for c, field in enumerate(fields[1:], start=1):
        terms = [x for x, style in zip(field.values, styles, strict=True) if style != "subtotal"]
        terms = [float(x) for x in terms if is_number(x) and not is_missing(x)]
        first = next((cell for r in adds if isinstance(cell := rows[r].cells[c], Figure)), None)
        written = first if first and first.text else None
        style = written.format if written else field.column.format
        adds_up = terms and values.adds_up(field.name, style, terms, by_year)
        if not (field in named if named else adds_up):
            cells.append(None)
        elif written and field.style is None:
            cells.append(Figure(math.fsum(terms), style))
        else:
            cells.append(field.cell(math.fsum(terms)))
    return Row(tuple(cells), "total", adds=adds)
