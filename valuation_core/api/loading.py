"""Loading a valuation, as notebooks and programs do."""

from pathlib import Path

from valuation_core.api.notebook import prepare_notebook
from valuation_core.api.valuation import Valuation
from valuation_core.files.stamps import Stamp, stamps
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.settings import Settings
from valuation_core.workspace import Workspace

_loaded: dict[tuple[Workspace, str, int], tuple[set[Stamp], Valuation]] = {}


def load(plan: str, year: int, workspace: str | Path | None = None) -> Valuation:
    """One plan's valuation for one year. It is read again only if its params have changed."""
    valuation = _load(Workspace.find(Path(workspace) if workspace else None), plan, year)
    prepare_notebook(valuation.settings)
    return valuation


def _load(folder: Workspace, plan: str, year: int) -> Valuation:
    key = (folder, plan, year)
    if key in _loaded:
        stamp, valuation = _loaded[key]
        if stamp == _stamps(valuation.settings):
            return valuation
    settings = read_settings(folder, plan, year)
    _loaded[key] = (_stamps(settings), Valuation(settings))
    return _loaded[key][1]


def _stamps(settings: Settings) -> set[Stamp]:
    """The whole folder counts, since a new file such as last year's record is a change too."""
    return stamps({*settings.plan_folder.rglob("*"), *settings.input_files()})
