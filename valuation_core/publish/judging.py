"""Whether a report, as set today, says what an issued revision said."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from valuation_core.exhibits.chart import Chart
from valuation_core.inputs.records.digests import digest
from valuation_core.inputs.records.issued import Printed
from valuation_core.outputs.html.exhibits import stylesheet
from valuation_core.outputs.html.numbering import Numbered
from valuation_core.outputs.html.words import printed_words, styled_words

_PICTURE = re.compile(r'\s(?:src|(?:xlink:)?href|data-pdf)="([^"#][^"]*)"|\sd="([^"]*)"')
# An appended page counts by its PDF, of which each machine may draw a different picture.
_PAGE_PICTURE = re.compile(r'(<img class="appended-page"[^>]*?) src="[^"]*"')
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
_MOST_PASSAGES = 6
_WORDS_AROUND = 6
_LONGEST_QUOTATION = 200


def printed(html: str, drawings: Sequence[tuple[Numbered, str]] = ()) -> Printed:
    """A chart counts by its values, so that a release may draw it differently."""
    rest, values = _PAGE_PICTURE.sub(r"\1", html.replace(stylesheet(), "")), []
    for each, drawing in drawings:
        if isinstance(chart := each.exhibit, Chart):
            rest = rest.replace(drawing, "")
            lines = [*(series.values for series in chart.series), [m.value for m in chart.marks]]
            values.append([[f"{round(x or 0, 4):z.5g}" for x in line] for line in lines])
    pictures = [
        image or [round(float(x)) for x in _NUMBER.findall(outline)]
        for image, outline in _PICTURE.findall(rest)
    ]
    return Printed(
        words=digest(printed_words(html)),
        pictures=digest([values, pictures]),
        styles=digest(styled_words(rest)),
    )


def differences(
    document: str, was: Printed, now: Printed, htmls: tuple[str, str] | None
) -> Iterator[str]:
    """With the HTML of both, the words that differ are quoted."""
    if was.words != now.words:
        quoted = passages(*map(printed_words, htmls)) if htmls else []
        yield from quoted or [f"The {document}'s words differ."]
    elif was.styles != now.styles:
        yield f"The {document}'s running heads differ, or a style that adds or hides words."
    if was.pictures != now.pictures:
        yield f"A picture in the {document} differs, or a link, or the values in a chart."


def passages(was: Sequence[str], now: Sequence[str]) -> list[str]:
    """A line for each place where two lists of blocks differ."""
    found = []
    for kind, i, j, k, m in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        old, new = " ".join(was[i:j]).split(), " ".join(now[k:m]).split()
        if kind == "replace":
            unlike = (n for n, pair in enumerate(zip(old, new, strict=False)) if len({*pair}) > 1)
            start = max(next(unlike, min(len(old), len(new))) - _WORDS_AROUND, 0)
            found.append(f"Words: was {_quoted(old, start)}, is now {_quoted(new, start)}.")
        elif kind != "equal":
            found.append(f"Words {'added' if new else 'removed'}: {_quoted(old or new, 0)}.")
    if (unlisted := len(found) - _MOST_PASSAGES) > 0:
        found[_MOST_PASSAGES:] = [f"{unlisted:,} more passages differ."]
    return found


def _quoted(words: list[str], start: int) -> str:
    text = " ".join(words[start:])
    cut = len(text) > _LONGEST_QUOTATION
    return f'"{"..." * bool(start)}{text[:_LONGEST_QUOTATION]}{"..." * cut}"'
