"""The executed notebook that is kept with a report, readable in any notebook viewer."""

import json
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import unquote

from valuation_core.inputs.settings import Settings
from valuation_core.narrative.evaluated import Evaluation, Evaluations
from valuation_core.narrative.ipynb import code_cell, notebook
from valuation_core.narrative.markdown import with_values
from valuation_core.narrative.sections import Section
from valuation_core.outputs.html.exhibits import stylesheet
from valuation_core.outputs.html.numbering import Numbered


def executed_notebook(
    settings: Settings,
    sections: Sequence[Section],
    evaluations: Evaluations,
    drawings: Sequence[tuple[Numbered, str]],
) -> str:
    """The joined sections, with values written into the prose and no times of day."""
    parameters = f"plan = {json.dumps(settings.plan_id)}\nyear = {settings.year}"
    cells = [code_cell(parameters, "parameters", tags=["parameters"])]
    for cell in (cell for section in sections for cell in section.cells):
        evaluation, id = evaluations.get(cell.place, Evaluation()), f"cell-{len(cells)}"
        if evaluation.omitted:
            continue
        if cell.prose is None:
            outputs = list(_outputs(drawings, cell.place))
            cells.append({**code_cell(cell.source, id, source_cell=cell.place), "outputs": outputs})
        else:
            values = dict(zip(cell.prose.expressions, evaluation.texts, strict=True))
            markdown = {"cell_type": "markdown", "id": id, "metadata": {"source_cell": cell.place}}
            source = with_values(cell.source, values)
            # A picture that was commented out or deleted is still attached to its cell.
            shown = {k: v for k, v in cell.attachments.items() if f":{k}" in unquote(source)}
            pasted = {"attachments": shown} if shown else {}
            if source.strip():
                cells.append({**markdown, **pasted, "source": source})
    for number, code in enumerate((cell for cell in cells if "outputs" in cell), start=1):
        code["execution_count"] = number
    return json.dumps(notebook(cells), indent=1, ensure_ascii=False) + "\n"


def _outputs(drawings: Sequence[tuple[Numbered, str]], place: str) -> Iterator[dict[str, Any]]:
    for numbered, html in drawings:
        if numbered.place == place:
            styles = f"<style>{stylesheet()}</style>" if numbered is drawings[0][0] else ""
            data = {"text/html": styles + html, "text/plain": numbered.label or numbered.exhibit.id}
            yield {"output_type": "display_data", "data": data, "metadata": {}}
