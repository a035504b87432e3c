"""What an author adds to a report: tables, plots, page breaks and pages of another PDF."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from valuation_core.errors import UserError
from valuation_core.exhibits.inserts import PageBreak, Pages, Plot
from valuation_core.exhibits.retitling import as_notes
from valuation_core.exhibits.table import Table

MOST_PRINTED_ROWS = 2_000


def table(
    data: Any,
    title: str = "",
    *,
    id: str = "",
    total: bool | str | Sequence[Any] = False,
    formats: Any = None,
    notes: str | Sequence[str] = (),
    unit: str = "",
    index: bool | None = None,
    landscape: bool = False,
) -> Table:
    """A DataFrame, Series or Styler as a numbered table.

    `id` is what `[](#id)` refers to, and is made from the title if not given. `total` adds up the
    amounts, or just the columns named. `formats` maps columns or rows to `dollars`, `percent`,
    `"year"`, a pattern such as `"{:.3f}"`, or any function. `index` prints or hides the index.
    """
    from valuation_core.exhibits.frames.tables import frame_table

    rows = getattr(getattr(data, "index", None), "size", 0)
    if rows > MOST_PRINTED_ROWS and not id.startswith("workbook-"):
        raise UserError.at(
            "",
            f"a table of {rows:,} rows is too long to print. Summarize it, or send it to the"
            ' workbook alone: table(df, title="...", id="workbook-listing").',
        )
    made = frame_table(data, formats=formats, total=total, index=index)
    title = str(title or made.title)
    notes = as_notes(notes)
    return replace(
        made, id=_id(id, title), title=title, notes=notes, unit=unit, landscape=landscape
    )


def figure(
    plot: Any,
    title: str = "",
    *,
    id: str = "",
    alt: str = "",
    notes: str | Sequence[str] = (),
    unit: str = "",
    data: Any = None,
    landscape: bool = False,
) -> Plot:
    """A matplotlib figure, or what `df.plot()` returns, as a numbered figure.

    `alt` describes it to someone who cannot see it. `data` is the DataFrame to put beside it in the
    workbook, in place of the figures that are read back from the plot.
    """
    from valuation_core.exhibits.frames.tables import frame_table
    from valuation_core.outputs.plots.drawing import draw_plot, whole_figure

    drawn = draw_plot(whole_figure(plot), landscape)
    return replace(
        drawn,
        id=_id(id, title),
        title=str(title),
        description=alt or drawn.description,
        notes=as_notes(notes),
        unit=unit,
        data=drawn.data if data is None else frame_table(data),
    )


def page_break(*, landscape: bool = False) -> PageBreak:
    """Start a new page. Landscape pages run to the next break, or to the end of the section."""
    return PageBreak(landscape)


def pdf_pages(
    file: str | PathLike[str], title: str = "", *, pages: Iterable[int] | int = (), id: str = ""
) -> Pages:
    """Pages of another PDF, each on a page of the report. `pages` count from 1; none means all."""
    from valuation_core.outputs.pdf.foreign import read_pages

    path = Path(file)
    content, read = read_pages(path, [pages] if isinstance(pages, int) else list(pages))
    return Pages(id, title or path.name, content, read)


def _id(id: str, title: str) -> str:
    if re.search(r"[\s#()<>\"]", id):
        better = _id("", id)
        raise UserError.at("", f"a link cannot name the id {id!r}. Write id={better!r}.")
    return id or "-".join(re.findall(r"[^\W_]+", title.lower()))
