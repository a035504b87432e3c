"""Joins the sections into one notebook, and runs it with papermill."""

import os
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import papermill
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from papermill.engines import Engine, papermill_engines

from valuation_core.errors import OUT_OF_MEMORY, Problem, Problems, UserError
from valuation_core.exhibits.display import MIME
from valuation_core.exhibits.kinds import from_json
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.drafting.conditions import holds
from valuation_core.narrative.evaluated import OMITTED, VALUES, Evaluation, Evaluations, Valued
from valuation_core.narrative.ipynb import code_cell, notebook
from valuation_core.narrative.premises import drafts_behind, facts_needed, false_premises
from valuation_core.narrative.sections import Cell, Section
from valuation_core.progress import advanced
from valuation_core.run.kernel import Kernel

TIME_LIMIT_VARIABLE = "PREPAID_CELL_SECONDS"
DEFAULT_TIME_LIMIT = 600
_SHOWABLE = (
    "A cell can show a DataFrame, a matplotlib plot or an exhibit. Put words, figures and images in"
    " a Markdown cell, as in {eval}`dollars(x)` or ![What it shows](file.png). To show nothing,"
    " end the line with a semicolon."
)
_RUNTIME = "import valuation_core.run.runtime as _build; _build"


@dataclass(frozen=True)
class _Step:
    """The code of one cell."""

    place: str
    code: str
    announcement: str = ""
    is_prose: bool = False


_VALUING = _Step("", f"{_RUNTIME}.conclude(plan, year)", "Valuing the plan")


@dataclass
class Runner:
    """Runs sections in one kernel. A section whose code has run already is not run again."""

    kernel: Kernel
    settings: Settings
    announce: Callable[[str], None]
    on_evaluation: Callable[[Evaluation], object] = lambda _: None
    _done: dict[tuple[_Step, ...], list[Evaluation]] = field(default_factory=dict)

    def run(self, sections: Sequence[Section]) -> tuple[Valued, Evaluations]:
        """The facts come first, so that only the cells that apply are run."""
        needed = facts_needed(sections)
        asking = _Step("", f"{_RUNTIME}.facts(plan, year, {needed!r})")
        self._evaluated([(_VALUING,), (asking,)])
        (valued,), (answer,) = self._done[(_VALUING,)], self._done[(asking,)]
        facts = answer.sent["facts"]
        command = f"prepaid draft {self.settings.plan_id} {self.settings.year}"
        if false := list(false_premises(sections, facts, command)):
            raise UserError(*false)
        cells = (cell for section in sections for cell in section.cells)
        omitted = {cell.place: OMITTED for cell in cells if not holds(cell.condition, facts)}
        evaluations = self._evaluated([tuple(self._steps(each, omitted)) for each in sections])
        behind = list(drafts_behind(sections, facts, command))
        return Valued(**valued.sent, behind=behind), omitted | evaluations

    def _evaluated(self, groups: list[tuple[_Step, ...]]) -> dict[str, Evaluation]:
        if due := [group for group in dict.fromkeys(groups) if group not in self._done]:
            fresh = iter(self._execute([step for group in due for step in group]))
            self._done.update({group: [next(fresh) for _ in group] for group in due})
        return {
            step.place: evaluation
            for group in groups
            for step, evaluation in zip(group, self._done[group], strict=True)
        }

    def _steps(self, section: Section, omitted: Container[str]) -> Iterator[_Step]:
        settings = self.settings
        arguments = f"{str(section.path.parent)!r}, {settings.plan_id!r}, {settings.year}"
        yield _Step(
            section.sources[0].name, f"{_RUNTIME}.begin({arguments})", f"Running {section.name}"
        )
        cells = (cell for cell in section.cells if cell.place not in omitted)
        for cell in cells:
            if code := _code(cell):
                yield _Step(cell.place, code, is_prose=cell.prose is not None)

    def _execute(self, steps: list[_Step]) -> list[Evaluation]:
        parameters = {"plan": self.settings.plan_id, "year": self.settings.year}
        cells = [code_cell("plan = None\nyear = None", "parameters", tags=["parameters"])]
        batches = _batches(steps)
        cells += [
            code_cell("\n".join(step.code for step in batch), f"batch-{n}", batch=n)
            for n, batch in enumerate(batches)
        ]
        limit, problems = _time_limit(), Problems()
        running: NotebookNode | None = None
        evaluations: list[Evaluation] = []

        def starting(cell: NotebookNode, **_: object) -> None:
            nonlocal running
            if "batch" in cell.metadata:
                running, step = cell, batches[cell.metadata.batch][0]
                if step.announcement:
                    self.announce(step.announcement)
                if step.place:  # the valuation is one long step, and nobody knows how long
                    advanced(len(evaluations), len(steps))

        def place() -> str:
            """Of the step that is running, or that stopped."""
            if running is None:
                return steps[0].place
            batch: list[_Step] = batches[running.metadata.batch]
            return batch[len(_shares(running.outputs, len(batch))) - 1].place

        def finished(cell: NotebookNode, execute_reply: dict[str, Any], **_: object) -> None:
            _require_success(cell, execute_reply["content"], place())
            if "batch" in cell.metadata:
                batch = batches[cell.metadata.batch]
                for step, outputs in zip(batch, _shares(cell.outputs, len(batch)), strict=True):
                    evaluations.append(_evaluation(outputs, step.place))
                    for fault in evaluations[-1].sent.get("faults", ()):
                        problems.add(step.place, fault)
                    self.on_evaluation(evaluations[-1])
                cell.outputs = []  # or papermill would copy and serialize them, to save nowhere

        self.kernel.wait_until_heard()
        try:
            papermill.execute_notebook(
                notebook(cells),
                None,
                parameters,
                engine_name="prepaid",
                progress_bar=False,
                kernel=self.kernel,
                options={"timeout": limit, "on_cell_start": starting, "on_cell_executed": finished},
            )
        except UserError as error:
            problems.found += error.problems
        except CellTimeoutError:
            mend = f"If it needs longer, set {TIME_LIMIT_VARIABLE}."
            message = f"did not finish within the time limit of {limit} seconds. {mend}"
            raise KernelLost.at(place() or "The valuation", message) from None
        except DeadKernelError:
            message = "stopped the Python kernel. It may have run out of memory."
            raise KernelLost.at(place() or "The valuation", message) from None
        problems.raise_any()
        return evaluations


class KernelLost(UserError):
    """The kernel died or hangs, and is of no more use."""


class _LivingKernel(Engine):  # type: ignore[misc]
    """A papermill engine for a kernel that is running already and stays so."""

    @classmethod
    def execute_managed_notebook(
        cls, manager: Any, name: str, *, kernel: Kernel, options: dict[str, Any], **_: object
    ) -> None:
        client = NotebookClient(manager.nb, kernel.manager, record_timing=False, **options)
        client.kc = kernel.client
        for index, cell in enumerate(manager.nb.cells):
            client.execute_cell(cell, index)


papermill_engines.register("prepaid", _LivingKernel)


def _batches(steps: list[_Step]) -> list[list[_Step]]:
    """Paragraphs in a row run as one cell, since the trip to the kernel is most of their cost."""
    batches: list[list[_Step]] = []
    for step in steps:
        if step.is_prose and batches and batches[-1][-1].is_prose:
            batches[-1].append(step)
        else:
            batches.append([step])
    return batches


def _shares(outputs: list[NotebookNode], steps: int) -> list[list[NotebookNode]]:
    """The outputs of each step of a batch that has begun. A paragraph ends by sending its texts."""
    shares: list[list[NotebookNode]] = [[]]
    for output in outputs:
        shares[-1].append(output)
        if len(shares) < steps and "texts" in output.get("data", {}).get(VALUES, {}):
            shares.append([])
    return shares


def _code(cell: Cell) -> str:
    """Nothing in papermill evaluates inline expressions, so they run as a code cell."""
    if cell.prose is None:
        return cell.source
    expressions = ", ".join(map(repr, cell.prose.expressions))
    return f"_build.inline({expressions})" if expressions else ""


def _time_limit() -> int:
    seconds = os.environ.get(TIME_LIMIT_VARIABLE) or str(DEFAULT_TIME_LIMIT)
    if not seconds.isdecimal() or int(seconds) == 0:
        raise UserError.at(TIME_LIMIT_VARIABLE, f"is {seconds!r}. Give whole seconds, such as 900.")
    return int(seconds)


def _require_success(cell: NotebookNode, reply: dict[str, Any], place: str) -> None:
    """Stop at any error. Left alone, papermill takes sys.exit(0) for success."""
    errors = [output for output in cell.outputs if output.output_type == "error"]
    if reply["status"] == "ok" and not errors:
        return
    error = errors[0] if errors else reply
    name, detail = error.get("ename", "The cell was skipped"), error.get("evalue", "")
    if name == "SystemExit":
        raise UserError.at(
            place, "exits, which would skip the rest of the report. Remove the exit."
        )
    if name.endswith("MemoryError"):
        raise UserError.at(place, OUT_OF_MEMORY)
    if name in ("UserError", "FalseClaim"):
        raise UserError(Problem(place, detail))
    raise UserError.at(place or "The valuation failed.", f"{name}: {detail}")


def _evaluation(outputs: list[NotebookNode], place: str) -> Evaluation:
    sent: dict[str, Any] = {}
    exhibits, printed, others = [], "", []
    for output in outputs:
        if output.output_type == "stream":
            printed += output.text
        elif VALUES in output.data:
            sent |= output.data[VALUES]
        elif MIME in output.data:
            exhibits += from_json(output.data[MIME])
        else:
            others.append(output)
    plotted = any(exhibit.kind == "plot" for exhibit in exhibits)
    for output in others:
        # What a plotting call returns, such as a list of lines, is not meant to be seen.
        if not (plotted and output.output_type == "execute_result" and len(output.data) == 1):
            shown = " ".join(output.data.get("text/plain", "something").split())
            raise UserError.at(place, f"shows {shown[:40]}, which is not an exhibit. {_SHOWABLE}")
    return Evaluation(sent, tuple(exhibits), printed)
