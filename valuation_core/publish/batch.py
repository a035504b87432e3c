"""Builds every report in a workspace, one for each core at a time."""

import os
import traceback
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from valuation_core.errors import OUT_OF_MEMORY, UserError, is_out_of_memory
from valuation_core.files.stamps import stamps
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.progress import advanced
from valuation_core.publish.build import Announce, Built, Extras, build
from valuation_core.run.startup import NoAssistant, workers
from valuation_core.workspace import Workspace


@dataclass(frozen=True)
class Attempt:
    """One report: what was built, or why not."""

    plan: str
    year: int
    built: Built | None
    failure: str = ""


def build_all(workspace: Workspace, extras: Extras, announce: Announce) -> Iterator[Attempt]:
    """Yield each attempt as it ends. A worker builds several, so it imports its libraries once."""
    wanted = [(plan, year) for plan in workspace.plans() for year in workspace.years(plan)]
    if not wanted:
        raise UserError.at("params/", "has no valuations. Start one with `prepaid new PLAN YEAR`.")
    # The longest go first, so that no core waits at the end. More params make a longer report.
    wanted.sort(key=lambda each: -_size_of_params(workspace.year_folder(*each)))
    with workers(min(len(wanted), os.cpu_count() or 1)) as pool:
        jobs = {pool.submit(_attempt, workspace, *each, extras): each for each in wanted}
        announce(f"Building {len(jobs)} report{'s' * (len(jobs) > 1)}")
        for done, job in enumerate(as_completed(jobs), start=1):
            advanced(done, len(jobs))
            try:
                yield job.result()
            except BrokenExecutor:
                yield Attempt(*jobs[job], None, "A build was killed, perhaps for lack of memory.")


def _size_of_params(folder: Path) -> int:
    return sum(size for _, _, size in stamps(folder.glob("*.yaml")))


def _attempt(workspace: Workspace, plan: str, year: int, extras: Extras) -> Attempt:
    built, failure = None, ""
    try:
        settings = read_settings(workspace, plan, year)
        built = build(
            settings, extras, workspace.reports(plan, year), NoAssistant(), lambda _: None
        )
    except UserError as error:
        failure = str(error)
    except Exception as error:  # a fault of ours in one report must not cost the others
        failure = OUT_OF_MEMORY if is_out_of_memory(error) else traceback.format_exc()
    return Attempt(plan, year, built, failure)
