"""YAML text becomes plain values, each with its line, and nothing is reinterpreted.

The library parses; values are built here because its own rules read 010 as 8, NO as false and
1:30 as 90, and let a repeated key replace the first in silence.
"""

import re
from dataclasses import dataclass, field
from typing import Any, Self

import yaml

from valuation_core.errors import Problems, UserError

MAX_DEPTH = 30
MAX_VALUES = 100_000
"""Counted with every alias written out."""

Keys = tuple[str | int, ...]

_LOADER = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_DIGITS = r"(0|[1-9][0-9]{0,17}|[1-9][0-9]{0,2}(,[0-9]{3}){1,5})"
_WHOLE = re.compile(rf"[+-]?{_DIGITS}")
_DECIMAL = re.compile(rf"[+-]?({_DIGITS}(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[-+($]*[0-9]{1,3},[0-9]{3}(\.[0-9]+)?\)?")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+ ?%|[-+]?0,0[0-9]+")


class _AsWritten:
    """A number that keeps its spelling, so that a code or a name such as 1.10 is not changed."""

    text: str

    def written(self, text: str) -> Self:
        self.text = text
        return self

    def __str__(self) -> str:
        return self.text


class _Whole(_AsWritten, int): ...


class _Decimal(_AsWritten, float): ...


@dataclass
class Node:
    """A value, the line that introduces it, and the same for each of its parts."""

    value: Any
    line: int
    parts: dict[str, "Node"] = field(default_factory=dict)
    size: int = 1
    depth: int = 0

    def line_of(self, keys: Keys) -> int:
        """The line of the key, or of the nearest one that encloses it."""
        node = self
        for key in keys:
            node = node.parts.get(str(key), node)
        return node.line


def parse(text: str, shown_as: str, problems: Problems) -> Node:
    """The file's values. Faults that leave the rest readable are added to `problems`."""
    # Text pasted from mail or a web page is spaced with characters that YAML takes for letters.
    text = text.replace("\xa0", " ")
    try:
        return _Builder(text, shown_as, problems).document()
    except yaml.MarkedYAMLError as error:
        line, message = _syntax_fault(error, text.split("\n"))
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        message = "This line holds an invisible control character. Type it again."
    raise UserError.at(f"{shown_as}:{line}", message)


class _Builder:
    def __init__(self, text: str, shown_as: str, problems: Problems) -> None:
        self.events = yaml.parse(text, Loader=_LOADER)
        self.shown_as = shown_as
        self.problems = problems
        self.anchors: dict[str, Node] = {}
        self.count = 0
        self.previous: Any = None
        self.event: Any = None

    def document(self) -> Node:
        found = None
        while not isinstance(self.advance(), yaml.StreamEndEvent):
            if isinstance(self.event, yaml.NodeEvent):
                node = self.node(0)
                if node.value is not None:
                    if found:
                        raise self.refusal("A second document starts at ---. Remove it.", node.line)
                    found = node
        if not found:
            raise UserError.at(self.shown_as, "The file is empty. Add its params.")
        return found

    def advance(self) -> Any:
        self.previous, self.event = self.event, next(self.events)
        return self.event

    @property
    def line(self) -> int:
        return int(self.event.start_mark.line) + 1

    def refusal(self, message: str, line: int | None = None) -> UserError:
        return UserError.at(f"{self.shown_as}:{line or self.line}", message)

    def node(self, depth: int) -> Node:
        """The value that starts at the current event."""
        event = self.event
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(
                    f"*{event.anchor} refers to no earlier &{event.anchor}. "
                    "If it is text, put it in quotes."
                )
            target = self.anchors[event.anchor]
            self.spend(target.size, depth + target.depth)
            return Node(target.value, self.line, target.parts, target.size, target.depth)
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise self.refusal("Tags (!) are not read. Remove it, or put the text in quotes.")
        start = self.count
        self.spend(1, depth)
        if isinstance(event, yaml.ScalarEvent):
            node = self.scalar()
        elif isinstance(event, yaml.SequenceStartEvent):
            node = self.sequence(depth)
        else:
            node = self.mapping(depth)
        node.size = self.count - start
        node.depth = max((part.depth + 1 for part in node.parts.values()), default=0)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def spend(self, values: int, depth: int) -> None:
        self.count += values
        if depth > MAX_DEPTH:
            raise self.refusal(f"Values are nested more than {MAX_DEPTH} deep, which is the limit.")
        if self.count > MAX_VALUES:
            raise self.refusal(
                f"With its aliases written out, the file passes the limit of {MAX_VALUES:,} "
                "values. Put long lists in a table."
            )

    def scalar(self) -> Node:
        text = self.event.value
        if self.event.style or self.event.tag:
            return Node(text, self.line)
        self.refuse_split_number()
        return Node(_plain_value(text), self.line)

    def refuse_split_number(self) -> None:
        """Inside [ ] or { } a comma ends a value, so 1,000 would be read as 1 and 000."""
        before, event = self.previous, self.event
        if not isinstance(before, yaml.ScalarEvent) or before.style:
            return
        end: Any = before.end_mark
        if (end.line, end.column + 1) == (event.start_mark.line, event.start_mark.column):
            joined = f"{before.value},{event.value}"
            if _THOUSANDS.fullmatch(joined) or _DECIMAL_COMMA.fullmatch(joined):
                raise self.refusal(
                    f"Inside [ ] or {{ }} a comma separates values, so {joined} is read as two. "
                    "Write one number without commas, or put a space after the comma between two."
                )

    def sequence(self, depth: int) -> Node:
        node = Node([], self.line)
        while not isinstance(self.advance(), yaml.SequenceEndEvent):
            part = node.parts[str(len(node.value))] = self.node(depth + 1)
            node.value.append(part.value)
        return node

    def mapping(self, depth: int) -> Node:
        node = Node({}, self.line)
        merged: list[Node] = []
        while not isinstance(self.advance(), yaml.MappingEndEvent):
            if not isinstance(self.event, yaml.ScalarEvent):
                raise self.refusal("A key must be a name or a number. If it is text, quote it.")
            name, key = self.event.value, self.node(depth + 1)
            self.advance()
            part = self.node(depth + 1)
            part.line = key.line
            if name == "<<":
                merged += part.parts.values() if isinstance(part.value, list) else [part]
            elif name in node.parts:
                self.problems.add(
                    f"{self.shown_as}:{key.line}",
                    f"{name} is given twice, here and on line {node.parts[name].line}. Keep one.",
                )
            else:
                node.value[key.value if type(key.value) is int else name] = part.value
                node.parts[name] = part
        for source in merged:
            if not isinstance(source.value, dict):
                raise self.refusal("<< must be followed by an alias of a block.", source.line)
            for key_value, value in source.value.items():
                if str(key_value) not in node.parts:
                    node.value[key_value] = value
                    node.parts[str(key_value)] = source.parts[str(key_value)]
        return node


def _plain_value(text: str) -> Any:
    """What an unquoted value means. Dates and numbers with leading zeros stay as text."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _WHOLE.fullmatch(text):
        whole = int(text.replace(",", ""))
        return whole if str(whole) == text else _Whole(whole).written(text)
    if _DECIMAL.fullmatch(text):
        number = float(text.replace(",", ""))
        return number if str(number) == text else _Decimal(number).written(text)
    return text


def _syntax_fault(error: yaml.MarkedYAMLError, lines: list[str]) -> tuple[int, str]:
    """The line to mend, and how."""
    at = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    opened = error.context_mark.line if error.context_mark else at
    fault = f"{error.context} {error.problem}"
    if re.match(r"[ -]*\t", lines[at]):
        return at + 1, "This line is indented with a tab. Use spaces."
    if lines[at].startswith(("<<<<<<<", "=======", ">>>>>>>")):
        return at + 1, "This line is left from a merge conflict. Keep one version."
    if "escape" in fault or "hexdecimal" in fault:
        return at + 1, "A backslash is special inside double quotes. Use single quotes."
    if "quoted scalar" in fault:
        return opened + 1, "A quotation mark opens here and is never closed."
    if "flow" in fault:
        return opened + 1, "A [ or { here is not closed, or a comma is missing between its values."
    if "simple key" in fault:
        return opened + 1, "Write this line as `key: value`, with a space after the colon."
    if "mapping values" in fault:
        return at + 1, (
            "A colon is out of place. Put text that holds a colon in quotes, and check that this "
            "line and the one above are lined up and written as `key: value`."
        )
    if "block mapping" in fault or "block collection" in fault:
        return at + 1, (
            "This line does not fit the block above it. Line it up with its neighbors, and check "
            "that any quotes enclose the whole value."
        )
    return at + 1, f"This is not valid YAML ({error.problem}). If it is text, put it in quotes."
