"""Find the header row, and which of its columns are ours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from valuation_core.errors import Problems, UserError, suggest
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import Positions, trim
from valuation_core.files.tables.codes import code_positions, heading_key
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.layout.resemblance import resembled
from valuation_core.files.tables.layout.stacking import joined, stacked
from valuation_core.files.tables.schema import Field, IgnoredColumn, Kind, Wide, cell_name, place

SEARCHED_ROWS = 100
"""The headings must be among this many rows at the top."""

_TOTAL = re.compile(r"(grand|row)?total.*|all|sum")
_MOST_LINES = 3
_SAMPLED = 200
_WORDY = re.compile(r"[A-Za-z]{3}")


class NoHeadings(UserError):
    """The file or sheet has none of the table's headings."""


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
        for field in fields:
            keys = [heading_key(heading) for heading in source.headings_of(field.name)]
            if len(keys) > 1 and field.kind not in ("id", "text", "number"):
                problems.add(
                    shown_as,
                    f"columns.{field.name} lists {len(keys)} headings, but only ids and names can "
                    "be joined, and only amounts added. Give one.",
                )
            elif len(set(keys)) < len(keys):
                problems.add(shown_as, f"columns.{field.name} lists a heading twice. Remove one.")
        problems.raise_any()
        # A field that spans several columns is read as one of the same name for each.
        self.written = {
            replace(field): heading
            for field in fields
            for heading in source.headings_of(field.name)
        }
        self.keys = {field: heading_key(heading) for field, heading in self.written.items()}
        # A heading that `columns` gives to one field is not also another's by its name.
        mapped = {key for field, key in self.keys.items() if field.name in source.columns}
        self.shadowed = {
            f for f, key in self.keys.items() if key in mapped and f.name not in source.columns
        }
        self.wanted = {*self.keys.values(), *map(heading_key, source.where)}
        across = next((field for field in fields if wide and field.name == wide.across), None)
        self.codes = across and code_positions(across, source, shown_as)

    def kind_of(self, heading: str) -> Kind | None:
        """How the column with this heading is read, if a field or `where` names it."""
        if not self.wants(heading):
            return None
        kinds = (field.kind for field, key in self.keys.items() if key == heading_key(heading))
        return next(kinds, "text")

    def wants(self, heading: str) -> bool:
        return bool(heading) and heading_key(heading) in self.wanted

    def is_id(self, heading: str) -> bool:
        return any(f.kind == "id" and key == heading_key(heading) for f, key in self.keys.items())

    def find(self, rows: Sequence[list[str]]) -> Header:
        """The first row that holds the most of our headings, alone or with those just above it."""
        best, lines = Header(0, 0, []), []
        for position, row in enumerate(rows[:SEARCHED_ROWS]):
            lines.append(row := [trim(cell) for cell in row])
            options = [row]
            if any(row) and (not best.score or position - best.position < _MOST_LINES):
                depths = range(2, min(len(lines), _MOST_LINES) + 1)
                options += [stacked(lines[-depth:], self.wants) for depth in depths]
            elif position and self._score(row):
                options.append(stacked(lines[-2:], self.wants))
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
        names = self.written.values()
        return NoHeadings.at(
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
            if near and near.startswith(f"{heading} #"):
                hint += " Put it in quotes, because YAML takes # to begin a comment."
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
                absent(self.written[field], f"Correct `columns.{field.name}`.")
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

    def ignored(self, grid: Grid, layout: Layout, data: Positions) -> tuple[IgnoredColumn, ...]:
        """The headings that are not read, each with the absent field that it resembles."""
        read = {field.name for field in layout.fields}
        if self.wide and layout.codes:
            read |= {self.wide.across, self.wide.values}
        names, used = [field.name for field in self.keys], set(layout.used)
        lines = [*([trim(cell) for cell in row] for row in grid.above[-1:]), grid.headings]
        found = []
        for at, (heading, whole) in enumerate(zip(grid.headings, joined(lines), strict=False)):
            if at in used:
                continue
            name = resembled(heading, names)
            # The row above may hold the first half of the heading, or all of it.
            if whole != heading and (meant := resembled(whole, names)) and not name:
                heading, name = (heading, name) if self.ignores(heading) else (whole, meant)
            name = name or self._by_its_codes(grid, at, data, read)
            if not heading and not grid.cells(at).blank()[data].all():
                heading = f"(column {cell_name(0, at)[:-1]}, with no heading)"
            if heading:
                is_settled = name in read or self.ignores(heading)
                found.append(IgnoredColumn(grid.shown_as, heading, None if is_settled else name))
        return tuple(found)

    def _by_its_codes(self, grid: Grid, at: int, data: Positions, read: set[str]) -> str | None:
        """The absent field whose codes a column holds, if they are words and could be no other."""
        absent = [field for field in self.keys if field.choices and field.name not in read]
        if not (absent and grid.headings[at]):
            return None
        texts = set(grid.column_at(at, data[:_SAMPLED]).texts.to_pylist()) - {""}
        if not texts or not all(_WORDY.search(text) for text in texts):
            return None
        for field in absent:
            codes = code_positions(field, self.source, self.shown_as)
            if 2 * sum(codes.get(text) is not None for text in texts) > len(texts):
                return field.name
        return None

    def _score(self, row: list[str]) -> int:
        ours = len(self.wanted & {heading_key(cell) for cell in row if cell})
        return ours and ours + len(self._code_columns(row))

    def _code_columns(self, row: list[str]) -> dict[int, int]:
        if not self.codes:
            return {}
        found = {at: self.codes.get(cell.rstrip("*†‡")) for at, cell in enumerate(row) if cell}
        return {at: position for at, position in found.items() if position is not None}
