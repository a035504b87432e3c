"""A tracked change as an edit of a cell's Markdown, where it touches only typed words."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from valuation_core.errors import UserError
from valuation_core.narrative.markdown import read_prose, walk
from valuation_core.review.tracked import NEW_PARAGRAPH, Mark
from valuation_core.review.typed import Passage, Span

CHANGES_A_FIGURE = "it changes a figure or a reference, which the report computes"
MADE_ALREADY = "This was made already."
_BY_HAND = {
    "move": "it moves text",
    "format": "it changes only formatting",
    "picture": "it adds or removes a picture or a footnote",
    "join": "it joins two paragraphs",
}
_AMOUNT = re.compile(r"\$\s?\(?\d|\d\s?(?:%|percent\b)|\b(?:thousand|[mb]illion)\b|\d,\d{3}")
_MARKUP = re.compile(r"[\\`*_{}\[\]<>$|~#]|&(?=#?\w+;)")


@dataclass(frozen=True)
class Edit:
    removed: tuple[Span, ...]
    at: int
    text: str


def as_edit(
    mark: Mark, printed: str, passage: Passage, typed: Mapping[int, Span], source: str
) -> Edit | str:
    """The edit, or the reason why it must be left to the actuary."""
    if mark.kind in _BY_HAND:
        return _BY_HAND[mark.kind]
    covered = range(mark.start, mark.end)
    if not set(covered) <= typed.keys() or _alters_a_figure(mark, printed, typed):
        return CHANGES_A_FIGURE
    if _AMOUNT.search(mark.text):
        return "it types in a figure, which would not follow the inputs"
    if NEW_PARAGRAPH in mark.text and not passage.divider:
        return "it divides a heading or a table"
    is_all = covered and not (mark.text or printed[: mark.start] or printed[mark.end :].strip())
    if is_all and passage.opening not in ("", "|"):  # or an empty bullet would be left
        return Edit((passage.span,), passage.span[0], "")
    if covered:
        at = typed[mark.start][0]
    elif mark.start == len(printed.rstrip()):
        at = _past_markup(source, passage.pieces[-1][1][1])
    elif mark.start - 1 in typed:
        at = typed[mark.start - 1][1]
    elif mark.start in typed:
        at = typed[mark.start][0] if mark.start else _before_markup(source, typed[0][0])
    elif mark.start == 0:
        at = _before_markup(source, passage.pieces[0][1][0])
    else:
        return CHANGES_A_FIGURE
    # Words added after a bold sentence are not part of it.
    at = _past_markup(source, at) if not covered and mark.text[:1].isspace() else at
    text = _MARKUP.sub(r"\\\g<0>", mark.text).replace(NEW_PARAGRAPH, passage.divider)
    if NEW_PARAGRAPH in mark.text and not covered and _stands_at(source, at, text.strip()):
        return MADE_ALREADY
    edit = Edit(tuple(typed[i] for i in covered), at, text)
    if _stray_marks(edited(source, [edit])) > _stray_marks(source) + mark.text.count("*"):
        return "it would break the bold or italic type around it"
    return edit


def edited(source: str, edits: Iterable[Edit]) -> str:
    characters = [*source, ""]
    for edit in (edits := list(edits)):
        for start, end in edit.removed:
            characters[start:end] = [""] * (end - start)
    for edit in reversed(edits):
        characters[edit.at] = edit.text + characters[edit.at]
    return "".join(characters).replace("****", "").strip()


def _stands_at(source: str, at: int, text: str) -> bool:
    """A paragraph that was added leaves its neighbor as it was sent, so it could be added twice."""
    return bool(text) and (
        source[:at].rstrip().endswith(text) or source[at:].lstrip().startswith(text)
    )


def _alters_a_figure(mark: Mark, printed: str, typed: Mapping[int, Span]) -> bool:
    """By removing a digit, or by joining something to a figure, such as a minus sign."""

    def in_figure(i: int) -> bool:
        return 0 <= i < len(printed) and (i not in typed or printed[i].isdigit())

    is_spaced = printed[: mark.start].endswith(" ")
    joins_after = (
        in_figure(mark.start - 1) and not is_spaced and re.match(r"[\w%]|[.,]\d", mark.text)
    )
    joins_before = in_figure(mark.end) and re.search(r"[^\s\"“]$", mark.text)
    splits = all(in_figure(i) for i in (mark.start - 1, mark.end)) and mark.start == mark.end
    unit = re.search(r"[\d$%]|\b(?:thousand|[mb]illion)\b", printed[mark.start : mark.end])
    return bool(joins_after or joins_before or splits or unit)


def _past_markup(source: str, at: int) -> int:
    return len(source) - len(source[at:].lstrip("*_"))


def _before_markup(source: str, at: int) -> int:
    return len(source[:at].rstrip("*_["))


def _stray_marks(source: str) -> float:
    try:
        tokens = walk(read_prose(source, "").tokens)
    except UserError:
        return float("inf")
    return sum(token.content.count("*") for token in tokens if token.type == "text")
