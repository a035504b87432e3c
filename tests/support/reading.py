"""Reads a section in this process, which is far quicker than a build."""

import ast
import json
import re
from unittest import mock

from valuation_core.exhibits.words import Omitted

EXPRESSION = re.compile(r"\{eval\}`([^`]+)`")


def read_section(v, path):
    """The paragraphs that apply, with their figures, and the exhibits, in order."""
    names, shown = {"plan": v.settings.plan_id, "year": v.year}, []
    for cell in json.loads(path.read_bytes())["cells"]:
        source = "".join(cell["source"])
        if "parameters" in cell["metadata"].get("tags", ()):
            continue
        condition = re.match(r"(?:\{eval\}`)?(only_if\([^`\n]*\))", source)
        if condition and isinstance(eval(condition[1], names), Omitted):
            continue
        if cell["cell_type"] == "markdown":
            shown.append(EXPRESSION.sub(lambda match: str(eval(match[1], names)), source).strip())
            continue
        *steps, last = ast.parse(source).body
        with mock.patch("valuation_core.load", lambda *_: v):
            exec(ast.unparse(ast.Module(steps, [])), names)
            value = (eval if isinstance(last, ast.Expr) else exec)(ast.unparse(last), names)
        shown += value if isinstance(value, tuple) else [value] * (value is not None)
    return shown
