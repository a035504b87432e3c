"""Find the header row, and which of its columns are ours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import zip_longest

from valuation_core.errors import Problems, UserError, suggest
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import trim
from valuation_core.files.tables.codes import code_positions, heading_key
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.resemblance import resembled
from valuation_core.files.tables.schema import Field, IgnoredColumn, Wide, place

SEARCHED_ROWS = 100
"""The headings must be among this many rows at the top."""

_TOTAL = re.compile(r"(grand|row)?total.*|all|sum")


@dataclass(frozen=True)
class Header:
    """The row that most resembles the table's headings."""

    score: int
    position: int
    headings: list[str]


@dataclass(frozen=True)
class Layout:
    """Where our columns are."""

    fields: dict[Field, int]
    filters: dict[str, int]
    """By the heading given under `where`."""
    codes: dict[int, int]
    """In a wide table, each column of values and the position of its code."""
    total: int | None
    """A wide table's column of row totals."""

    @property
    def used(self) -> list[int]:
        total = [] if self.total is None else [self.total]
        return sorted({*self.fields.values(), *self.filters.values(), *self.codes, *total})


class Headings:
    """The headings that a table should have."""

    def __init__(
        self, source: TableSource, fields: Sequence[Field], wide: Wide | None, shown_as: str
    ) -> None:
        self.source, self.wide, self.shown_as = source, wide, shown_as
        problems = Problems()
        names = [field.name for field in fields]
        for option, mapping in (("columns", source.columns), ("codes", source.codes)):
            for name in mapping:
                if name not in names:
                    problems.add(
                        shown_as, f"{option}.{name} is not a column of ours. {suggest(name, names)}"
                    )
        problems.raise_any()
        # A heading that `columns` gives to one field is not also another's by its name.
        mapped = {heading_key(heading) for heading in source.columns.values()}
        self.keys = {
            field: heading_key(source.columns.get(field.name, field.name)) for field in fields
        }
        self.shadowed = {
            f for f, key in self.keys.items() if key in mapped and f.name not in source.columns
        }
        self.wanted = {*self.keys.values(), *map(heading_key, source.where)}
        across = next((field for field in fields if wide and field.name == wide.across), None)
        self.codes = across and code_positions(across, source, shown_as)

    def find(self, rows: Sequence[list[str]]) -> Header:
        """The first of the rows that holds the most of our headings."""
        best = Header(0, 0, [])
        for position, row in enumerate(rows[:SEARCHED_ROWS]):
            row = [trim(cell) for cell in row]
            options = [row]
            if position and len(self._code_columns(row)) > 1:
                # A wide table's codes often sit on a second line, under a merged heading.
                pairs = zip_longest(row, rows[position - 1], fillvalue="")
                options.append([lower or trim(upper) for lower, upper in pairs])
            for headings in options:
                if (score := self._score(headings)) > best.score:
                    best = Header(score, position, [" ".join(h.split()) for h in headings])
            if best.score >= len(self.wanted) and not self.wide:
                break
        return best

    def suffice(self, header: Header) -> bool:
        """Whether these headings include every required one."""
        keys = {heading_key(heading) for heading in header.headings}
        if self.wide and self._code_columns(header.headings):
            unpivoted = (self.wide.across, self.wide.values)
            keys |= {key for field, key in self.keys.items() if field.name in unpivoted}
        return header.score > 0 and all(k in keys for f, k in self.keys.items() if f.required)

    def not_found(self, shown_as: str) -> UserError:
        names = [self.source.columns.get(field.name, field.name) for field in self.keys]
        return UserError.at(
            shown_as,
            f"None of the first {SEARCHED_ROWS} rows holds the table's headings "
            f"({', '.join(names)}). Add a header row, or give the file's own under `columns`.",
        )

    def layout(self, grid: Grid) -> Layout:
        """Match each field to a column, or say what is missing or repeated."""
        problems, where = Problems(), place(grid.shown_as, grid.header_row)
        keys = [heading_key(heading) for heading in grid.headings]
        spare = {
            key: heading
            for key, heading in zip(keys, grid.headings, strict=True)
            if key not in self.wanted and not self.ignores(heading)
        }

        def column(key: str) -> int:
            first, *others = [at for at, found in enumerate(keys) if found == key]
            if others:
                problems.add(
                    where,
                    f"Columns {first + 1} and {others[0] + 1} are both headed "
                    f"'{grid.headings[first]}'. Rename or remove one.",
                )
            return first

        def nearest(key: str, cutoff: float) -> str | None:
            near = get_close_matches(key, spare, n=1, cutoff=cutoff)
            return spare[near[0]] if near else None

        def absent(heading: str, advice: str) -> None:
            alike = (other for other in spare.values() if resembled(other, [heading]))
            near = next(alike, None) or nearest(heading_key(heading), 0.6)
            hint = f" The nearest is '{near}'." if near else ""
            problems.add(where, f"No column is headed '{heading}'.{hint} {advice}")

        fields = {
            f: column(k) for f, k in self.keys.items() if k in keys and f not in self.shadowed
        }
        codes, total, unpivoted = {}, None, set()
        if self.wide and all(field.name != self.wide.across for field in fields):
            codes = self._code_columns(grid.headings)
        if self.wide and codes:
            unpivoted = {self.wide.across, self.wide.values}
            fields = {field: at for field, at in fields.items() if field.name not in unpivoted}
            codes = dict(sorted(codes.items(), key=lambda column: column[1]))
            others = (at for at in range(len(keys)) if at not in (*codes, *fields.values()))
            total = next((at for at in others if _TOTAL.fullmatch(keys[at])), None)
            for at in codes:
                column(keys[at])
        for field, key in self.keys.items():
            if field in fields or field.name in unpivoted:
                continue
            if field.name in self.source.columns:
                absent(self.source.columns[field.name], f"Correct `columns.{field.name}`.")
            elif field.required and self.wide and field.name == self.wide.across:
                absent(
                    field.name,
                    f"Add it, or a column for each of: {', '.join(field.choices or ())}. The "
                    "file's own names go under `columns` and `codes`.",
                )
            elif field.required:
                absent(
                    field.name, f"Add it, or give its heading as `columns: {{{field.name}: ...}}`."
                )
            elif field.exact and nearest(key, 0.85):
                absent(field.name, f"Rename it, or give it as `columns.{field.name}`.")
        filters = {}
        for heading in self.source.where:
            if heading_key(heading) in keys:
                filters[heading] = column(heading_key(heading))
            else:
                absent(heading, "Correct `where`.")
        problems.raise_any()
        return Layout(fields, filters, codes, total)

    def ignores(self, name: str) -> bool:
        """Whether a heading or a sheet is listed under `ignore`."""
        return heading_key(name) in map(heading_key, self.source.ignore)

    def ignored(self, grid: Grid, layout: Layout) -> tuple[IgnoredColumn, ...]:
        """The headings that are not read, each with the absent field that it resembles."""
        read = {field.name for field in layout.fields}
        if self.wide and layout.codes:
            read |= {self.wide.across, self.wide.values}
        names, used = [field.name for field in self.keys], set(layout.used)
        found = []
        for at, heading in enumerate(grid.headings):
            if heading and at not in used:
                name = None if self.ignores(heading) else resembled(heading, names)
                found.append(IgnoredColumn(grid.shown_as, heading, None if name in read else name))
        return tuple(found)

    def _score(self, row: list[str]) -> int:
        ours = len(self.wanted & {heading_key(cell) for cell in row if cell})
        return ours and ours + len(self._code_columns(row))

    def _code_columns(self, row: list[str]) -> dict[int, int]:
        if not self.codes:
            return {}
        found = {at: self.codes.get(cell.rstrip("*†‡")) for at, cell in enumerate(row) if cell}
        return {at: position for at, position in found.items() if position is not None}
