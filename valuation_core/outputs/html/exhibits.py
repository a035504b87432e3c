"""An exhibit as HTML. Everything that came from params or data is escaped here."""

from collections.abc import Iterator
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

from valuation_core.exhibits.chart import Chart, Headlines
from valuation_core.exhibits.inserts import PageBreak, Pages, Plot
from valuation_core.exhibits.kinds import Exhibit
from valuation_core.exhibits.table import Look, Table
from valuation_core.outputs.html.inserts import break_html, pages_html, plot_html
from valuation_core.outputs.type.fonts import text_width
from valuation_core.outputs.type.panels import panels
from valuation_core.outputs.type.setting import (
    CLOSE_ROWS,
    PAGE_WIDTH,
    SIZES,
    Medium,
    Setting,
    column_groups,
    follows_figures,
    set_table,
)

_HELD_ROWS = 3  # at the end of a table, so that a page never holds fewer
_PHONE, _PHONE_PHRASE = 23, 8  # ems across a small screen, and across text that wraps on one


@cache
def stylesheet() -> str:
    """The exhibits' styles. The page supplies the fonts and the variable --accent."""
    return files(__package__).joinpath("exhibits.css").read_text(encoding="utf-8")


def exhibit_html(exhibit: Exhibit, *, label: str, accent: str, medium: Medium = "report") -> str:
    """`label` is the exhibit's number, such as "Table 3"."""
    if isinstance(exhibit, PageBreak):
        return break_html(exhibit)
    if isinstance(exhibit, Pages):
        return "".join(pages_html(exhibit))
    notes = "".join(f'<p class="exhibit-note">{escape(note)}</p>' for note in exhibit.notes)
    title = _title(label, exhibit.title)
    if isinstance(exhibit, Headlines):
        if not (title or notes):
            return _root(exhibit, "headlines", _tiles(exhibit))
        classes, bodies = "whole", [f'<div class="exhibit headlines">{_tiles(exhibit)}</div>']
    elif isinstance(exhibit, Chart):
        from valuation_core.outputs.charts import chart_svg

        classes, bodies = "whole", [chart_svg(exhibit, accent, medium)]
    elif isinstance(exhibit, Plot):
        classes, bodies = "whole " + "landscape" * exhibit.landscape, [plot_html(exhibit)]
    else:
        parts = [(panel, set_table(panel)) for panel in panels(exhibit)]
        classes = "whole " * (len(parts) == 1 and parts[0][1].is_short)
        classes += "landscape" * any(setting.landscape for _, setting in parts)
        bodies = [_table(*part, continued(label, exhibit.title)) for part in parts]
    unit = "" if isinstance(exhibit, Headlines) else exhibit.unit
    opening = title + (f'<p class="exhibit-unit">{escape(unit)}</p>' if unit else "")
    between = f'<p class="exhibit-title again">{escape(continued(label, exhibit.title))}</p>'
    body = between.join(f'<div class="exhibit-body">{body}</div>' for body in bodies)
    return _root(exhibit, classes, opening + body + notes)


def continued(label: str, title: str) -> str:
    """What heads the rest of a table."""
    return f"{label or title or 'Table'}, continued"


def _title(label: str, title: str) -> str:
    number = f'<span class="exhibit-label">{escape(label)}</span> ' if label else ""
    return f'<p class="exhibit-title">{number}{escape(title)}</p>' if label or title else ""


def _root(exhibit: Exhibit, classes: str, content: str) -> str:
    id = f' id="{escape(exhibit.id)}"' if exhibit.id else ""
    return f'<div class="exhibit {classes.strip()}"{id}>{content}</div>'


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


def _table(table: Table, setting: Setting, again: str) -> str:
    total = sum(setting.widths)
    # Never rounded up: a table a hair wider than the text would be pushed far down the summary.
    shares = (width / total - 0.0001 for width in setting.widths)
    columns = "".join(f'<col style="width:{share:.2%}">' for share in shares)
    # A table that cannot fit keeps its true width, for the build to refuse and a phone to scroll.
    least = min(sum(setting.least_widths), total) - 0.1
    style = f"font-size:{setting.size / SIZES[0]:.3f}em;min-width:{least:.1f}em"
    rows = "\n".join(_rows(table, setting, again))
    classes, name = f"figures{' stacks' * _stacks(setting)}", escape(table.title or "Table")
    return (
        f'<table class="{classes}" style="{style}" aria-label="{name}">'
        f"<colgroup>{columns}</colgroup>{_head(table, setting)}<tbody>\n{rows}</tbody></table>"
    )


def _head(table: Table, setting: Setting) -> str:
    if not any(column.heading or column.group for column in table.columns):
        return ""

    def heading(c: int, span: str = "") -> str:
        classes, text = f"head {_text_class(setting, c)}".strip(), table.columns[c].heading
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


def _rows(table: Table, setting: Setting, again: str) -> Iterator[str]:
    looks = {(r, c): _style(look) for r, c, look in table.looks}
    count = len(table.rows)
    for r, row in enumerate(table.rows):
        held = 0 < r < setting.opening_rows or r > count - _HELD_ROWS
        # From the first row to the last, the stylesheet heads each new page with these words.
        words = f' data-continued="{escape(again) * (r < count - 1)}"' * (r in (0, count - 1))
        classes = f"row-{row.style}{' held' * held}{' close' * (count > CLOSE_ROWS)}"
        yield f'<tr class="{classes}"{words}>{"".join(_cells(table, setting, r, looks))}</tr>'


def _text_class(setting: Setting, c: int) -> str:
    return "text" * setting.is_text[c] + " apart" * follows_figures(setting.is_text, c)


def _style(look: Look) -> str:
    rules = {"background": look.fill, "color": look.color, "font-weight": "600" * look.bold}
    return ' style="{}"'.format(escape(";".join(f"{k}:{v}" for k, v in rules.items() if v)))


def _cells(table: Table, setting: Setting, r: int, looks: dict[Any, str]) -> Iterator[str]:
    style, (first, *rest) = table.rows[r].style, setting.texts[r]
    if style == "heading" and not any(rest):
        yield f'<th class="stub" scope="rowgroup" colspan="{len(rest) + 1}">{escape(first)}</th>'
        return
    stub, look = "stub indented" if style == "detail" else "stub", looks.get((r, 0), "")
    yield f'<th class="{stub}" scope="row"{look}>{escape(first)}</th>' if first else "<td></td>"
    stacks = _stacks(setting)
    for c, text in enumerate(rest, start=1):
        if setting.is_text[c]:
            kind = _text_class(setting, c)
        elif isinstance(table.rows[r].cells[c], str):
            kind = "remark"
        else:
            kind = "negative" if text.endswith(")") else "amount"
        name = f"{table.columns[c].group}: {table.columns[c].heading}".strip(": ")
        label = f' data-label="{escape(name)}"' if stacks and text and name else ""
        yield f'<td class="{kind}"{label}{looks.get((r, c), "")}>{escape(text)}</td>'


def _stacks(setting: Setting) -> bool:
    """Whether a phone shows each row as a list, since it could not show the whole of it."""
    spans = zip(setting.least_widths, setting.is_text, strict=True)
    return sum(min(width, _PHONE_PHRASE) if text else width for width, text in spans) > _PHONE
