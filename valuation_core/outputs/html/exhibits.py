"""An exhibit as HTML. Everything that came from params or data is escaped here."""

from collections.abc import Iterator
from functools import cache
from html import escape
from importlib.resources import files

from valuation_core.exhibits.chart import Chart, Headlines
from valuation_core.exhibits.kinds import Exhibit
from valuation_core.exhibits.table import Table
from valuation_core.outputs.type.fonts import text_width
from valuation_core.outputs.type.setting import (
    PAGE_WIDTH,
    SIZES,
    Setting,
    column_groups,
    set_table,
)

_HELD_ROWS = 3  # at each end of a table, so that a page never holds fewer
_LONG = 10  # rows, beyond which they are set closer


@cache
def stylesheet() -> str:
    """The exhibits' styles. The page supplies the fonts and the variable --accent."""
    return files(__package__).joinpath("exhibits.css").read_text(encoding="utf-8")


def exhibit_html(exhibit: Exhibit, *, label: str, accent: str) -> str:
    """`label` is the exhibit's number, such as "Table 3"."""
    if isinstance(exhibit, Headlines):
        return _root(exhibit, "headlines", _tiles(exhibit))
    if isinstance(exhibit, Chart):
        from valuation_core.outputs.charts import chart_svg

        classes, body = "whole", chart_svg(exhibit, accent)
    else:
        setting = set_table(exhibit)
        classes = "whole " * setting.is_short + "landscape" * setting.landscape
        body = _table(exhibit, setting)
    number = f'<span class="exhibit-label">{escape(label)}</span> ' if label else ""
    parts = [
        f'<p class="exhibit-title">{number}{escape(exhibit.title)}</p>',
        f'<p class="exhibit-unit">{escape(exhibit.unit)}</p>' if exhibit.unit else "",
        f'<div class="exhibit-body">{body}</div>',
        *(f'<p class="exhibit-note">{escape(note)}</p>' for note in exhibit.notes),
    ]
    return _root(exhibit, classes, "".join(parts))


def _root(exhibit: Exhibit, classes: str, content: str) -> str:
    return f'<div class="exhibit {classes.strip()}" id="{escape(exhibit.id)}">{content}</div>'


def _tiles(headlines: Headlines) -> str:
    widest = max((text_width(item.value, bold=True) for item in headlines.items), default=0)
    room = 0.84 * PAGE_WIDTH[False] / SIZES[0]
    size = max(1.1, min(1.7, room / (widest * len(headlines.items) or 1)))  # so that none wraps
    return "".join(
        f'<div class="tile"><p class="tile-label">{escape(item.label)}</p>'
        f'<p class="tile-value" style="font-size:{size:.2f}em">{escape(item.value)}</p>'
        + (f'<p class="tile-note">{escape(item.note)}</p>' if item.note else "")
        + "</div>"
        for item in headlines.items
    )


def _table(table: Table, setting: Setting) -> str:
    total = sum(setting.widths)
    columns = "".join(f'<col style="width:{width / total:.2%}">' for width in setting.widths)
    # A table that cannot fit keeps its true width, for the build to refuse and a phone to scroll.
    least = min(sum(setting.least_widths), total) - 0.1
    style = f"font-size:{setting.size / SIZES[0]:.3f}em;min-width:{least:.1f}em"
    rows = "\n".join(_row(table, setting, r) for r in range(len(table.rows)))
    return (
        f'<table class="figures" style="{style}" aria-label="{escape(table.title)}">'
        f"<colgroup>{columns}</colgroup>{_head(table, setting)}<tbody>\n{rows}</tbody></table>"
    )


def _head(table: Table, setting: Setting) -> str:
    if not any(column.heading or column.group for column in table.columns):
        return ""

    def heading(c: int, span: str = "") -> str:
        classes, text = "head text" if setting.is_text[c] else "head", table.columns[c].heading
        if not text:
            return f'<td class="{classes}"{span}></td>'
        return f'<th class="{classes}" scope="col"{span}>{escape(text)}</th>'

    grouped = any(column.group for column in table.columns)
    upper, lower = "", ""
    for group, columns in column_groups(table):
        if group:
            upper += f'<th class="group" scope="colgroup" colspan="{len(columns)}">'
            upper += f'<div class="spanner">{escape(group)}</div></th>'
            lower += "".join(map(heading, columns))
        else:
            upper += "".join(heading(c, ' rowspan="2"' * grouped) for c in columns)
    return f"<thead>{''.join(f'<tr>{cells}</tr>' for cells in (upper, lower) if cells)}</thead>"


def _row(table: Table, setting: Setting, r: int) -> str:
    style, (first, *rest) = table.rows[r].style, setting.texts[r]
    held = 0 < r < _HELD_ROWS or r > len(table.rows) - _HELD_ROWS
    opening = f'<tr class="row-{style}{" held" * held}{" close" * (len(table.rows) > _LONG)}">'
    if style == "heading" and not any(rest):
        span = f'scope="rowgroup" colspan="{len(table.columns)}"'
        return f'{opening}<th class="stub" {span}>{escape(first)}</th></tr>'
    stub = "stub indented" if style == "detail" else "stub"
    header = f'<th class="{stub}" scope="row">{escape(first)}</th>' if first else "<td></td>"
    return f"{opening}{header}{''.join(_cells(table, setting, r))}</tr>"


def _cells(table: Table, setting: Setting, r: int) -> Iterator[str]:
    for c, text in enumerate(setting.texts[r][1:], start=1):
        if setting.is_text[c]:
            kind = "text"
        elif isinstance(table.rows[r].cells[c], str):
            kind = "remark"
        else:
            kind = "negative" if text.endswith(")") else "amount"
        yield f'<td class="{kind}">{escape(text)}</td>'
