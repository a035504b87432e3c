"""Finds a printed paragraph in a cell's Markdown, and tells its typed words from its figures."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

_PIECE = re.compile(
    r"(?P<computed>\{\w+\}(?P<ticks>`+).+?(?P=ticks)|\[[^\]]*%s[^\]]*\]\([^)]*\)|\[\]\([^)]*\)"
    r"|`[^`]*`|&#?\w+;|\$\$.+?\$\$|\$[^\s$](?:[^$]*[^\s$\\])?\$(?!\d))"
    r"|(?P<markup><!--.*?-->|!\[[^\]]*\]\([^)]*\)|\[\^[^\]]+\]|\[(?=[^\]]*\]\()|\]\([^)]*\)|\*+|~~"
    r"|(?<!\w)_+|_+(?!\w)|</?su[bp]>)"
    r"|(?P<space>(?:\s|<br\s*/?>)+)|\\(?P<escaped>[^\w\s])|.",
    re.DOTALL,
)
# The report prints "Section 2:" or "Appendix A:" before a title, in place of any "Appendix:".
_OPENING = re.compile(
    r"[ \t]*(?:# +Appendix: *|#{1,6} +|[-*+:] +|\d+[.)] +|> ?|\[\^[^\]]+\]: +|:::+\{\w+\} +)+"
)
_ITEM = re.compile(r"[ \t]*(?:[-*+]|\d+[.)]) +")
_NOT_WORDS = re.compile(r"\s*(?:\([\w-]+\)=|:::+ ?\S*|```.*|[-|: ]*|%.*)\s*")
# Printing curls quotation marks and binds some spaces. Neither is a difference.
_PLAIN = str.maketrans("‘’“”\N{NO-BREAK SPACE}\N{NON-BREAKING HYPHEN}", "''\"\" -")  # noqa: RUF001

Span = tuple[int, int]


@dataclass(frozen=True)
class Passage:
    """A paragraph, heading, list item or table cell of one Markdown cell."""

    pieces: tuple[tuple[str | None, Span], ...]
    """Each printed character, or None for whatever is computed, with its place in the source."""
    opening: str
    """The markup before its words, such as "## " or "- "."""
    span: Span
    """Its lines, with that markup."""

    @property
    def divider(self) -> str:
        """What is typed to start another like it. Only paragraphs and list items divide."""
        if _ITEM.fullmatch(self.opening):
            return f"\n{self.opening}"
        return "" if self.opening else "\n\n"

    @cached_property
    def typed(self) -> int:
        return sum(bool(character and character.strip()) for character, _ in self.pieces)

    def match(self, printed: str) -> Mapping[int, Span] | None:
        """Where each typed character of the printed text is in the source. None if it is not."""
        text = printed.translate(_PLAIN)
        if not all(each in text for each in self._words):
            return None
        # A figure may itself hold the words that follow it, so only what both readings give counts.
        readings = [self._reading(text, figure) for figure in ("(?:.*?)", "(?:.*)")]
        if readings[0] is None or readings[1] is None:
            return None
        return dict(readings[0].items() & readings[1].items())

    @cached_property
    def _runs(self) -> list[list[tuple[str, Span]]]:
        """What is typed between one figure and the next."""
        runs: list[list[tuple[str, Span]]] = [[]]
        for character, span in self.pieces:
            runs.append([]) if character is None else runs[-1].append((character, span))
        return runs

    @cached_property
    def _words(self) -> list[str]:
        return ["".join(character for character, _ in run).translate(_PLAIN) for run in self._runs]

    def _reading(self, text: str, figure: str) -> dict[int, Span] | None:
        pattern = figure.join(f"({re.escape(each)})" for each in self._words)
        if not (found := re.fullmatch(rf"\s*{pattern}\s*", text, re.DOTALL)):
            return None
        return {
            found.start(n) + i: span
            for n, run in enumerate(self._runs, start=1)
            for i, (_, span) in enumerate(run)
        }


def passages(source: str) -> Iterator[Passage]:
    for start, end, opening in _blocks(source):
        is_title = opening.split()[:1] == ["#"]
        pieces: list[tuple[str | None, Span]] = [(None, (start, start))] * is_title
        for piece in _PIECE.finditer(source, start, end):
            if piece["computed"]:
                pieces.append((None, piece.span()))
            elif piece["space"]:
                if pieces and pieces[-1][0] != " ":
                    pieces.append((" ", piece.span()))
            elif not piece["markup"]:
                pieces.append((piece["escaped"] or piece[0], piece.span()))
        while pieces and pieces[-1][0] == " ":
            pieces.pop()
        if pieces:
            yield Passage(tuple(pieces), opening, (start - len(opening), end))


def _blocks(source: str) -> list[tuple[int, int, str]]:
    """The start and end of each block's words, and the markup that opens it."""
    blocks: list[tuple[int, int, str]] = []
    runs_on = False
    for line in re.finditer(r"[^\n]*\n?", source):
        start, end = line.span()
        if _NOT_WORDS.fullmatch(line[0]):
            runs_on = False
        elif line[0].lstrip().startswith("|"):
            cells = re.compile(r"(?<=\|)(?:\\\||[^|\n])+").finditer(source, start, end)
            blocks += [(*cell.span(), "|") for cell in cells]
            runs_on = False
        elif opening := _OPENING.match(source, start):
            blocks.append((opening.end(), end, opening[0]))
            runs_on = not re.search("#|:::", opening[0])
        elif runs_on:
            blocks[-1] = (blocks[-1][0], end, blocks[-1][2])
        else:
            blocks.append((start, end, ""))
            runs_on = True
    return blocks
