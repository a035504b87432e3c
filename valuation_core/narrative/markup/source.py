"""A cell's Markdown as it is published: without comments, and with what was pasted made sound."""

import re

from valuation_core.exhibits.display import printable

NON_BREAKING_HYPHEN = "\N{NON-BREAKING HYPHEN}"
CODE = r"(?<![`\\])(?P<ticks>`+)(?!`)(?:(?!\n\s*\n).)+?(?<!`)(?P=ticks)(?!`)"
"""A code span or an inline expression, inside which nothing is markup."""
EXPRESSION = re.compile(r"\{eval\}(`+)(?P<code>.+?)\1(?!`)", re.DOTALL)
# A fence's own backticks open no span, so a comment inside a callout is found too.
_COMMENT = re.compile(
    rf"(?P<kept>^ *```+[^`\n]*$|{CODE}|\\<)|^ *<!--(?:(?!-->).)*--> *$|<!--.*?-->|^ {{0,3}}%[^\n]*",
    re.DOTALL | re.MULTILINE,
)
# JupyterLab writes a pasted picture's name as it is, spaces and all.
_LOOSE_IMAGE = re.compile(
    r"(!\[[^\]\n]*\]\()([^<>\"\n]+?\.(?:png|jpe?g|svg|gif|tiff?|bmp|webp))((?: \"[^\"\n]*\")?\))",
    re.IGNORECASE,
)


def published(source: str) -> str:
    source = _COMMENT.sub(lambda match: match["kept"] or "", source)
    source = _LOOSE_IMAGE.sub(_bracketed, source)
    return NON_BREAKING_HYPHEN.join(map(printable, re.split("[\x1e\u2011]", source)))


def _bracketed(image: re.Match[str]) -> str:
    return f"{image[1]}<{image[2]}>{image[3]}" if " " in image[2] else image[0]
