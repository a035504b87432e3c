"""What the build adds inside the kernel. Notebooks never import this."""

import json
import numbers
import os
import re
import sys
from functools import cache
from typing import Any

from IPython.core.interactiveshell import InteractiveShell

import valuation_core
from valuation_core.api.side_files import forget_helpers, search_beside_notebooks
from valuation_core.api.valuation import Valuation
from valuation_core.errors import UserError
from valuation_core.exhibits.display import MIME, Displayed, printable
from valuation_core.exhibits.words import Omitted
from valuation_core.inputs.records.issued import SETTLED, STANDING_JSON
from valuation_core.narrative.evaluated import VALUES
from valuation_core.narrative.figures.namespace import facts_of, valuation_of
from valuation_core.narrative.figures.naming import FalseClaim
from valuation_core.outputs.plots.style import forget_plots
from valuation_core.run.reading import Reading
from valuation_core.workspace import Workspace

_NOT_A_NUMBER = re.compile(r"\b(?:nan|inf|NaN|NaT|Infinity(?! [A-Z]))\b|<NA>")
_DRAWN = ("svg", "png", "pdf", "pages")


def _shell() -> Any:
    return InteractiveShell.instance()


def _send(**values: object) -> None:
    _shell().display_pub.publish({VALUES: values})


def settle(plan: str, year: int, standing: bytes) -> None:
    """Take the report's standing from the build, which alone can judge it by its words."""
    _reading().workspace = None
    SETTLED[Workspace.find().year_folder(plan, year)] = STANDING_JSON.validate_json(standing)
    valuation = valuation_core.load(plan, year)
    _reading().known = valuation.settings.input_files()
    for name in ("standing", "figures"):
        vars(valuation).pop(name, None)


def conclude(plan: str, year: int) -> None:
    """Send the results and the headline figures."""
    from valuation_core import exhibits

    _reading().workspace = None  # what the valuation reads is recorded with its params
    valuation = valuation_core.load(plan, year)
    results = json.dumps(valuation.results(), indent=2, allow_nan=False) + "\n"
    headlines = [
        [item.label, item.value, item.note] for item in exhibits.headlines(valuation).items
    ]
    _send(results=results, headlines=headlines, doubts=valuation.doubts.lines())


def facts(plan: str, year: int, needed: dict[str, str]) -> None:
    """Send whether each named fact is true."""
    _reading().workspace = None
    _send(facts=facts_of(valuation_core.load(plan, year).figures, needed))


def begin(folder: str, plan: str, year: int) -> None:
    """Start a section as JupyterLab does: in its own folder, with no names defined."""
    shell, workspace = _shell(), Workspace.find()
    own = workspace.root / folder
    # A standard notebook may be inside the package, where nothing is to be read or written.
    os.chdir(own if own.is_relative_to(workspace.notebooks) else workspace.root)
    search_beside_notebooks(workspace, plan, year)
    forget_helpers(workspace)
    forget_plots()
    _reading().workspace = workspace
    for name in [name for name in shell.user_ns if not name.startswith("_")]:
        if name != "get_ipython":
            del shell.user_ns[name]
    shell.user_ns.update(plan=plan, year=year)
    # A parameters cell that has lost its tag is run, and must then choose this valuation too.
    os.environ.update(PREPAID_PLAN=plan, PREPAID_YEAR=str(year))
    shell.display_formatter.formatters["text/html"].enabled = False
    shell.display_formatter.mimebundle_formatter.for_type(Displayed, _data_only)


@cache
def _reading() -> Reading:
    """From now on, each cell ends by sending the names of the files that it read."""
    reading = Reading()

    def send(_: object) -> None:
        if files := reading.take():
            _send(files=files)

    sys.addaudithook(reading.hear)
    _shell().events.register("post_run_cell", send)
    return reading


def _data_only(exhibit: Displayed) -> dict[str, Any]:
    """The build draws each exhibit itself, once it has a number."""
    _require_own_valuation()
    data = exhibit._repr_mimebundle_()[MIME]
    worded = [{k: v for k, v in each.items() if k not in _DRAWN} for each in data["exhibits"]]
    if found := _NOT_A_NUMBER.search(json.dumps(worded)):
        raise ValueError(f"the exhibit holds {found[0]} in place of a figure")
    return {MIME: data}


def _require_own_valuation() -> None:
    """`v` and `f` are what the standard wording quotes, so they must be this report's."""
    plan, year = os.environ["PREPAID_PLAN"], int(os.environ["PREPAID_YEAR"])
    names = _shell().user_ns
    for name, v in (("v", names.get("v")), ("f", valuation_of(names.get("f")))):
        if isinstance(v, Valuation) and (what := v.identity) != f"{plan} {year}":
            raise UserError.at(
                "",
                f"`{name}` is now {what}, in the report of {plan} {year}. Keep `v = load(plan, "
                "year)` and `f = v.figures`, give any other valuation another name, and see that "
                "the cell that sets `plan` and `year` is tagged `parameters`.",
            )


def inline(*expressions: str) -> None:
    """Send the text of a Markdown cell's expressions, or none if the first omits the cell."""
    _require_own_valuation()
    namespace = _shell().user_ns
    texts: list[str] = []
    faults: list[str] = []
    for expression in expressions:
        try:
            value = eval(expression, namespace)
            if isinstance(value, Omitted) and not (texts or faults):
                break
            texts.append(_text(value))
        except FalseClaim as error:
            faults.append(f"{error} Reword the sentence that uses {expression}.")
        except (AttributeError, NameError, TypeError, ValueError) as error:  # these read as words
            faults.append(f"{{eval}}`{expression}`: {error}")
        except Exception as error:
            faults.append(f"{{eval}}`{expression}`: {type(error).__name__}: {error}")
    # Nothing depends on a paragraph, so the build goes on and lists every such fault at once.
    _send(texts=list(map(printable, texts)), faults=faults)


def _text(value: object) -> str:
    if isinstance(value, Omitted):
        raise ValueError("only_if must be the cell's first expression. Start a new cell with it.")
    if hasattr(value, "to_frame") or hasattr(value, "to_html"):
        raise TypeError("a table cannot go in a sentence. Put it at the end of a code cell.")
    if isinstance(value, bool) or not isinstance(value, str | numbers.Integral):
        raise TypeError(
            f"{value!r:.40} is not text. Use a format such as dollars(), percent() or long_date()."
        )
    if found := _NOT_A_NUMBER.search(str(value)):
        raise ValueError(f"the text holds {found[0]} in place of a figure")
    return str(value)
