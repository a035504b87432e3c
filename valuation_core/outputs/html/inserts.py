"""An author's plots, appended pages and page breaks as HTML."""

import re
import zlib
from html import escape

from valuation_core.exhibits.inserts import PageBreak, Pages, Plot
from valuation_core.outputs.type.setting import SIZES

_ROOM = {False: (468, 650), True: (684, 480)}  # points, by whether the page is landscape
_IDS = re.compile(r'(?: id="| href="#|="url\(#)')
_MOST_ALT_TEXT = 4_000


def plot_html(plot: Plot) -> str:
    """Its size is in ems, so that it grows with the type on a screen or a briefing page."""
    alt, size = escape(plot.alt_text), f"width:{plot.width / SIZES[0]:.1f}em"
    if not plot.svg:
        return f'<img class="plot" style="{size}" alt="{alt}" src="{_png(plot.png)}">'
    # Two plots with the same tick mark give it the same id, and a page may hold an id only once.
    prefix = f"plot{zlib.crc32(plot.id.encode()):x}-"
    opening, _, shapes = _IDS.sub(rf"\g<0>{prefix}", plot.svg).partition(">")
    return (
        f'{opening} class="plot" style="{size}" role="img" xmlns="http://www.w3.org/2000/svg">'
        f"<title>{alt}</title>{shapes}"
    )


def pages_html(appended: Pages) -> list[str]:
    """A picture of each page. The first carries the PDF, whose own pages the printer puts in.

    An em is ten points, unless the stylesheet shrinks the page to make room for a heading.
    """
    parts = []
    for n, page in enumerate(appended.pages):
        turned = page.width > page.height
        scale = min(1, _ROOM[turned][0] / page.width, _ROOM[turned][1] / page.height)
        alt = f"{appended.title}, page {page.number}. {page.text}".strip()[:_MOST_ALT_TEXT]
        pdf = f' data-pdf="{appended.pdf}"' if n == 0 else ""
        size = f"width:{page.width * scale / 10:.2f}em;height:{page.height * scale / 10:.2f}em"
        parts.append(
            f'<div class="appended{" landscape" * turned}"><img class="appended-page"'
            f' style="{size}" alt="{escape(alt)}" src="{_png(page.png)}"{pdf}></div>'
        )
    return parts


def break_html(page_break: PageBreak) -> str:
    """For a notebook. In a report, the block that follows is marked instead."""
    return f'<p class="break-mark">New {"landscape " * page_break.landscape}page</p>'


def _png(encoded: str) -> str:
    return f"data:image/png;base64,{encoded}"
