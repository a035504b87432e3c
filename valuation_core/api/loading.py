"""Loading a valuation, as notebooks and programs do."""

from pathlib import Path

from valuation_core.api.notebook import prepare_notebook
from valuation_core.api.valuation import Valuation
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.workspace import Workspace

_loaded: dict[tuple[Workspace, str, int], tuple[object, Valuation]] = {}


def load(plan: str, year: int, workspace: str | Path | None = None) -> Valuation:
    """One plan's valuation for one year. It is read again only if its params have changed."""
    valuation = _load(Workspace.find(Path(workspace) if workspace else None), plan, year)
    prepare_notebook(valuation.settings)
    return valuation


def _load(folder: Workspace, plan: str, year: int) -> Valuation:
    key = (folder, plan, year)
    if key in _loaded:
        stamp, valuation = _loaded[key]
        if stamp == _stamp(folder.plan_folder(plan), *valuation.settings.input_files()):
            return valuation
    settings = read_settings(folder, plan, year)
    stamp = _stamp(settings.plan_folder, *settings.input_files())
    _loaded[key] = (stamp, Valuation(settings))
    return _loaded[key][1]


def _stamp(plan_folder: Path, *inputs: Path) -> object:
    """The whole folder counts, since a new file such as last year's record is a change too."""
    paths = sorted({*plan_folder.rglob("*"), *inputs})
    return [(path, stat.st_mtime_ns, stat.st_size) for path in paths if (stat := path.stat())]
