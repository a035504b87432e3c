"""What the preview shows in the browser: the web page, the PDF's pages, or an error."""

from dataclasses import dataclass
from html import escape
from importlib.resources import files

from valuation_core.outputs.pdf.bitmaps import page_sizes

WEB, PAGES, PDF = "/", "/pages", "/report.pdf"
_VIEWS = {WEB: "Web page", PAGES: "Pages", PDF: "PDF"}

_BARE = """<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Preview</title></head>
<body style="font: 16px/1.5 system-ui; {}">{}</body></html>"""

_ERROR = """<h1 id="preview-error">The report cannot be built</h1>
<pre style="white-space: pre-wrap">{}</pre>"""

_SHEET = """<img src="{address}" alt="Page {n}" data-source="page {n}" loading="lazy"
style="display: block; width: {width}pt; max-width: 100%; aspect-ratio: {width} / {height};
margin: 1em auto; background: white; box-shadow: 0 1px 4px #0006">"""

_WARNINGS = """<details id="warnings" open style="position: fixed; inset: auto 0 0;
max-height: 30vh; overflow: auto; padding: .5em 1em; background: #fff4ce; font: 14px/1.5 system-ui">
<summary>Warnings</summary><pre style="white-space: pre-wrap; font: inherit">{}</pre></details>"""

_CONTROLS = """<nav id="views" aria-label="Preview" style="position: fixed; top: 0; right: 0;
padding: .3em 1em; background: #1c2329; color: white; font: 14px/1.5 system-ui">{links}</nav>
<p id="veil" style="visibility: visible; position: fixed; inset: 40vh 0 auto;
text-align: center; font: 20px system-ui"></p>
<script data-version="{version}">{script}</script>"""


@dataclass(frozen=True)
class Page:
    """The report as HTML or as a PDF, or the error that stands in its place."""

    html: str = ""
    error: str = ""
    warnings: tuple[str, ...] = ()
    pdf: bytes = b""


def view(page: Page, address: str, version: str) -> str:
    """With its warnings, links to the other views, and the script that keeps it current."""
    if page.error:
        style = "max-width: 50em; margin: 4em auto; padding: 0 1em"
        html = _BARE.format(style, _ERROR.format(escape(page.error)))
    else:
        html = page.html or _BARE.format("background: #dde1e5", _sheets(page.pdf))
    warnings = _WARNINGS.format(escape("\n".join(page.warnings))) if page.warnings else ""
    links = " · ".join(
        f"<b>{name}</b>" if to == address else f'<a href="{to}" style="color: #9cf">{name}</a>'
        for to, name in _VIEWS.items()
    )
    script = (files(__package__) / "preview.js").read_text("utf-8")
    controls = _CONTROLS.format(links=links, version=version, script=script)
    return html.replace("</body>", f"{warnings}{controls}</body>", 1)


def _sheets(pdf: bytes) -> str:
    """Pictures, since a browser's own PDF viewer would lose the reader's place at each save."""
    return "".join(
        _SHEET.format(address=f"{PAGES}/{n}.png", n=n, width=width, height=height)
        for n, (width, height) in enumerate(page_sizes(pdf), start=1)
    )
