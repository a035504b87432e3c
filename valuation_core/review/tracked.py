"""Reads the tracked changes and comments in a Word file, however it was saved."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from valuation_core.errors import UserError, reading

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_ADDED, _REMOVED = ("ins", "moveTo"), ("del", "moveFrom")
_CHARACTERS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_STORIES = ("document", "footnotes", "endnotes", "header", "footer")
NEW_PARAGRAPH = "\n\n"


@dataclass
class Mark:
    """One change or comment. It covers `start` to `end` of the paragraph as it was sent."""

    kind: Literal["words", "move", "format", "picture", "join", "comment"]
    author: str
    start: int
    end: int
    text: str = ""
    """What is inserted, or what the comment says."""


@dataclass
class Marked:
    """A paragraph as it was sent, and what reviewers did to it."""

    style: str
    text: str = ""
    marks: list[Mark] = field(default_factory=list)

    def add(self, mark: Mark) -> None:
        """A deletion and an insertion that touch are one change."""
        last = next((each for each in reversed(self.marks) if each.kind != "comment"), None)
        if last and last.kind == mark.kind != "comment" and last.end == mark.start:
            last.end, last.text = mark.end, last.text + mark.text
            last.author = ", ".join(dict.fromkeys([*last.author.split(", "), mark.author]))
        else:
            self.marks.append(mark)


@dataclass(frozen=True)
class Reviewed:
    paragraphs: list[Marked]
    is_tracking: bool


def read_reviewed(path: Path) -> Reviewed:
    try:
        with reading(str(path)), zipfile.ZipFile(path) as archive:
            names = (name for name in archive.namelist() if name.count("/") == 1)
            parts = {
                Path(name).stem: ElementTree.fromstring(archive.read(name))
                for name in names
                if name.startswith("word/") and name.endswith(".xml")
            }
        parts["document"]
    except (zipfile.BadZipFile, KeyError, ElementTree.ParseError):
        mend = "Save it from Word as a .docx, with no password."
        raise UserError.at(str(path), f"is not a Word document that can be read. {mend}") from None
    comments = {each.get(f"{_W}id", ""): each for each in parts.get("comments", ())}
    stories = [root for kind in _STORIES for name, root in parts.items() if name.startswith(kind)]
    switch = parts["settings"].find(f"{_W}trackRevisions") if "settings" in parts else None
    return Reviewed(
        [each for root in stories for each in _paragraphs(root, comments)],
        switch is not None and switch.get(f"{_W}val") not in ("0", "false"),
    )


def _name(element: Element) -> str:
    return element.tag.removeprefix(_W)


def _author(element: Element) -> str:
    return element.get(f"{_W}author") or "A reviewer"


def _paragraphs(root: Element, comments: dict[str, Element]) -> Iterator[Marked]:
    """A paragraph that a reviewer split is given whole, with the break as an insertion."""
    current: Marked | None = None
    for element in root.iter(f"{_W}p"):
        style = element.find(f"{_W}pPr/{_W}pStyle")
        current = current or Marked("" if style is None else style.get(f"{_W}val", ""))
        _read(element, current, None, comments)
        end = len(current.text)
        ending = {_name(each): each for each in element.findall(f"{_W}pPr/{_W}rPr/*")}
        added = next((ending[name] for name in _ADDED if name in ending), None)
        removed = next((ending[name] for name in _REMOVED if name in ending), None)
        if added is not None:
            if removed is None:
                current.add(Mark("words", _author(added), end, end, NEW_PARAGRAPH))
            continue
        if removed is not None and not any(m.end - m.start == end for m in current.marks):
            current.add(Mark("join", _author(removed), end, end))
        if (change := element.find(f"{_W}pPr/{_W}pPrChange")) is not None:
            current.add(Mark("format", _author(change), 0, end))
        yield current
        current = None
    if current:
        yield current


def _read(
    element: Element, into: Marked, change: Element | None, comments: dict[str, Element]
) -> None:
    for child in element:
        name, here = _name(child), len(into.text)
        if name in ("t", "delText", *_CHARACTERS):
            _add_text(into, _CHARACTERS.get(name) or child.text or "", change)
        elif name in ("drawing", "pict", "footnoteReference") and change is not None:
            into.add(Mark("picture", _author(change), here, here))
        elif name in ("commentRangeStart", "commentReference"):
            if (comment := comments.pop(child.get(f"{_W}id", ""), None)) is not None:
                lines = ("".join(each.itertext()) for each in comment.iter(f"{_W}p"))
                into.add(Mark("comment", _author(comment), here, here, " ".join(lines).strip()))
        elif name == "commentRangeEnd":
            for mark in (m for m in into.marks if m.kind == "comment" and m.start == m.end):
                mark.end = here
        elif name in _REMOVED and change is not None and _name(change) in _ADDED:
            continue  # typed by one reviewer, and struck by the next
        elif name not in ("pPr", "rPr", "p"):
            _read(child, into, child if name in (*_ADDED, *_REMOVED) else change, comments)
            restyled = child.find(f"{_W}rPr/{_W}rPrChange")
            if restyled is not None and change is None:
                into.add(Mark("format", _author(restyled), here, len(into.text)))


def _add_text(into: Marked, text: str, change: Element | None) -> None:
    start = len(into.text)
    is_added = change is not None and _name(change) in _ADDED
    into.text += "" if is_added else text
    if change is not None:
        kind: Literal["words", "move"] = "move" if _name(change).startswith("move") else "words"
        into.add(Mark(kind, _author(change), start, len(into.text), text * is_added))
