"""Edits to a YAML file that leave every other character, comments included, as it was.

A round trip through a YAML library refolds text, and loses the comments beside a deleted key.
So the library only finds where each value is written, and the text is changed in place.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from valuation_core.files.yaml.tree import Keys

_LOADER = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader


@dataclass
class _Span:
    """Where a value is written. `head` is the start of its key, or of the value in a list."""

    head: int
    key_end: int
    start: int
    end: int
    anchor: str | None = None
    flow: bool = False
    parts: dict[str, "_Span"] = field(default_factory=dict)
    original: "_Span | None" = None
    """For an alias, the value that it stands for, whose parts it shares."""


class YamlText:
    """A YAML file's text. A key that is not there is passed over, except by `put`."""

    def __init__(self, text: str) -> None:
        self.text = text if text.endswith("\n") else text + "\n"

    def replace(self, keys: Keys, value: str, comment: str = "") -> None:
        """The comment is added only where it can end the line."""
        if span := self._find(keys):
            self._replace(span, self._fitted(keys, value), comment)

    def put(self, keys: Keys, value: str) -> None:
        """Replace a value, or add it at the end of its block."""
        if self._find(keys):
            self.replace(keys, value)
        elif not (block := self._find(keys[:-1])) or not block.parts:
            if block or self._in_flow(keys):
                self.put(keys[:-1], f"{{{keys[-1]}: {_without_commas(value)}}}")
            else:
                self.put(keys[:-1], f"\n{keys[-1]}: {value}".replace("\n", "\n  "))
        elif block.flow:
            end = [*block.parts.values()][-1].end
            self._splice(end, end, f", {keys[-1]}: {_without_commas(value)}")
        else:
            last = [*block.parts.values()][-1]
            indent, end = last.head - self._line_start(last.head), self._line_end(last.end)
            lines = f"\n{keys[-1]}: {value}".replace(" \n", "\n")
            self._splice(end, end, lines.replace("\n", "\n" + " " * indent))

    def insert_after(self, keys: Keys, value: str) -> None:
        """Add an item to a list, after the one that the keys name."""
        if not (item := self._find(keys)):
            return
        if self._in_flow(keys):
            self._splice(item.end, item.end, f", {value}")
        else:
            dash, end = (
                self.text[self._line_start(item.start) : item.start],
                self._line_end(item.end),
            )
            self._splice(end, end, f"\n{dash}{value}")

    def remove(self, keys: Keys) -> None:
        """Take out a key or a list item, with any comment on its own lines."""
        span, block = self._find(keys), self._find(keys[:-1])
        if not span or not block:
            return
        parts = [*block.parts.values()]
        at, start = parts.index(span), self._line_start(span.head)
        if len(parts) == 1:
            self._replace(block.original or block, "[]" if span.head == span.start else "{}")
        elif not block.flow and (
            span.head == span.start or "-" not in self.text[start : span.head]
        ):
            self._splice(start, self._line_end(span.end) + 1, "")
        elif at + 1 < len(parts):
            self._splice(span.head, parts[at + 1].head, "")
        else:
            self._splice(parts[at - 1].end, span.end, "")

    def _replace(self, span: _Span, value: str, comment: str = "") -> None:
        value = f"&{span.anchor} " * bool(span.anchor) + value
        if comment and not self.text[span.end : self._line_end(span.end)].strip():
            value += f" # {comment}"
        if "\n" in self.text[span.key_end : span.start] or span.start == span.end:
            self._splice(span.key_end, span.end, f": {value}")
        else:
            self._splice(span.start, span.end, value)

    def _in_flow(self, keys: Keys) -> bool:
        return any((span := self._find(keys[:n])) and span.flow for n in range(len(keys)))

    def _fitted(self, keys: Keys, value: str) -> str:
        return _without_commas(value) if self._in_flow(keys) else value

    def _splice(self, start: int, end: int, new: str) -> None:
        self.text = self.text[:start] + new + self.text[end:]

    def _line_start(self, at: int) -> int:
        return self.text.rfind("\n", 0, at) + 1

    def _line_end(self, at: int) -> int:
        return self.text.index("\n", at)

    def _find(self, keys: Keys) -> _Span | None:
        span: _Span | None = _Reader(self.text).root()
        for key in keys:
            span = span and span.parts.get(str(key))
        return span


def _without_commas(value: str) -> str:
    """Inside brackets or braces, a comma would split a number in two."""
    return re.sub(r"(?<=\d),(?=\d)", "", value)


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self.lines = [0, *(end.end() for end in re.finditer("[\n\x85\u2028\u2029]", text))]
        self.anchors: dict[str, _Span] = {}

    def root(self) -> _Span:
        return self._span(next(e for e in self.events if isinstance(e, yaml.NodeEvent)))

    def _at(self, mark: Any) -> int:
        return int(self.lines[mark.line] + mark.column)

    def _span(self, event: Any) -> _Span:
        start, end = self._at(event.start_mark), self._at(event.end_mark)
        span = _Span(start, start, start, start + len(self.text[start:end].rstrip()))
        if isinstance(event, yaml.AliasEvent):
            if original := self.anchors.get(event.anchor or ""):
                span.original, span.flow, span.parts = original, original.flow, original.parts
            return span
        if event.anchor:
            span.anchor, self.anchors[event.anchor] = event.anchor, span
        if isinstance(event, yaml.CollectionStartEvent):
            self._read_parts(span, event)
        return span

    def _read_parts(self, span: _Span, opening: Any) -> None:
        span.flow = bool(opening.flow_style)
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            name, part = str(len(span.parts)), self._span(event)
            if isinstance(opening, yaml.MappingStartEvent):
                key, part = part, self._span(next(self.events))
                name, part.head, part.key_end = getattr(event, "value", ""), key.start, key.end
            span.parts[name], span.end = part, part.end
        if span.flow:
            span.end = self._at(event.end_mark)
