"""Exports a composed report to HTML, through nbconvert and the Jinja templates."""

import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup
from nbconvert.exporters.templateexporter import TemplateExporter

from valuation_core.errors import UserError
from valuation_core.exhibits.display import printable
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.ipynb import notebook
from valuation_core.narrative.markdown import COMMENT
from valuation_core.outputs.html.compose import Composition
from valuation_core.outputs.html.exhibits import stylesheet
from valuation_core.outputs.type.fonts import with_added_fonts
from valuation_core.workspace import Workspace

_MARKUP = re.compile(r"(<(style|script|pre|code|math)\b.*?</\2>|<[^>]*>)|[^<]+", re.DOTALL)
_STRAIGHT = r"(?:'|&#39;|&#x27;)"
_APOSTROPHE = re.compile(rf"(?<=[^\W\d]){_STRAIGHT}(?=[^\W\d])|(?<=s){_STRAIGHT}(?= )")
_OPENING_QUOTE = re.compile(rf"(?<!\w){_STRAIGHT}\w")


def curled(html: str) -> str:
    """Curl the apostrophes of text from params, as Markdown has those of the prose around it."""

    def curl(part: re.Match[str]) -> str:
        if part[1] or _OPENING_QUOTE.search(part[0]):  # markup, or something quoted as typed
            return part[0]
        return _APOSTROPHE.sub("’", part[0])

    return _MARKUP.sub(curl, html)


def _exporter(folders: list[Path], template: str) -> TemplateExporter:
    """Reads only these folders' templates, escapes every value, and allows no undefined name."""
    exporter = TemplateExporter(  # type: ignore[no-untyped-call]
        template_file=template, template_paths=[], default_preprocessors=[]
    )
    environment = exporter.environment
    environment.loader = jinja2.FileSystemLoader(folders)
    environment.autoescape = environment.trim_blocks = environment.lstrip_blocks = True
    environment.undefined = jinja2.StrictUndefined
    return exporter


def export_html(
    settings: Settings, template: str, composition: Composition, context: dict[str, Any]
) -> str:
    """Each cell of the notebook that the template receives is one block of finished HTML."""
    cells = [
        {
            "cell_type": "raw",
            "id": f"block-{number}-{position}",
            "source": block.html,
            "metadata": {
                "format": "text/html",
                "chapter": "letter" if chapter.is_letter else number,
                "label": chapter.label,
                "kind": block.kind,
                "text": block.text,
                "anchor": block.anchor,
                "sideways": block.sideways,
            },
        }
        for number, chapter in enumerate(composition.chapters)
        for position, block in enumerate(chapter.blocks)
    ]
    folders = settings.workspace.template_folders(settings.plan_id, settings.year)
    with _template_faults(settings.workspace):
        exporter = _exporter(folders, template)
        exporter.environment.globals.update(context, exhibit_styles=Markup(stylesheet()))
        html = printable(COMMENT.sub("", exporter.from_notebook_node(notebook(cells))[0]))
    return with_added_fonts(curled(html), settings.workspace)


@contextmanager
def _template_faults(workspace: Workspace) -> Iterator[None]:
    try:
        yield
    except jinja2.TemplateNotFound as error:
        mend = "Restore it, or correct the name in the template that asks for it."
        raise UserError.at(f"templates/{error.name}", f"is missing. {mend}") from None
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        own = [
            frame for frame in frames if Path(frame.filename).is_relative_to(workspace.templates)
        ]
        if not own:
            raise
        where = f"{workspace.shown(Path(own[-1].filename))}:{own[-1].lineno}"
        raise UserError.at(where, str(error).splitlines()[0]) from None
