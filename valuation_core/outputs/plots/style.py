"""Gives matplotlib the report's fonts and colors, without importing it for those who never plot."""

import importlib.abc
import importlib.util
import logging
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from valuation_core.outputs.type import fonts
from valuation_core.outputs.type.setting import PAGE_WIDTH

_INK, _DARK, _FAINT = "#1c2329", "#59636c", "#e3e6e9"
# After the accent. Dark and pale alternate, so that neighbors differ in grayscale too.
_COLORS = ("#9db4c8", _DARK, "#d9a441", "#3d7f75", "#c5ccd2", "#8c4a3c", "#8d979f")


@dataclass
class _Style(importlib.abc.MetaPathFinder):
    """Waits on the import system until matplotlib arrives."""

    accent: str = ""
    added_fonts: Sequence[Path] = ()
    applied: dict[str, Any] = field(default_factory=dict)

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        if name != "matplotlib":
            return None
        sys.meta_path.remove(self)
        try:
            spec: Any = importlib.util.find_spec(name)
        finally:
            sys.meta_path.insert(0, self)
        load = spec.loader.exec_module

        def load_and_style(module: ModuleType) -> None:
            load(module)
            self.apply()

        spec.loader.exec_module = load_and_style
        found: ModuleSpec = spec
        return found

    def apply(self) -> None:
        """Whatever the author has set already stays as it is."""
        import matplotlib
        from matplotlib import font_manager

        logging.getLogger("matplotlib.font_manager").addFilter(_is_worth_saying)
        known = {entry.fname for entry in font_manager.fontManager.ttflist}
        for path in (*(face.path for face in fonts.FACES), *self.added_fonts):
            if str(path) not in known:
                font_manager.fontManager.addfont(path)
        added = [font_manager.get_font(path).family_name for path in self.added_fonts]
        current: Any = matplotlib.rcParams
        at_start: Any = matplotlib.rcParamsOrig
        for key, value in _settings(self.accent, added).items():
            if current[key] in (at_start[key], self.applied.get(key)):
                current[key] = value
                self.applied[key] = current[key]


_STYLE = _Style()


def _is_worth_saying(record: logging.LogRecord) -> bool:
    """Semibold stands in for bold, and bold for semibold, with no harm done."""
    return "font weight" not in record.getMessage()


def use_report_style(accent: str, added_fonts: Sequence[Path] = ()) -> None:
    _STYLE.accent, _STYLE.added_fonts = accent, added_fonts
    if "matplotlib" in sys.modules:
        _STYLE.apply()
    elif not any(finder is _STYLE for finder in sys.meta_path):
        sys.meta_path.insert(0, _STYLE)


def forget_plots() -> None:
    """Undo what an earlier section set, since each has a kernel of its own in JupyterLab."""
    if matplotlib := sys.modules.get("matplotlib"):
        matplotlib.rcdefaults()
        if _STYLE.accent:
            _STYLE.apply()
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


def _settings(accent: str, added_families: list[str]) -> dict[str, Any]:
    from matplotlib.rcsetup import cycler

    return {
        # DejaVu comes with matplotlib, and has the symbols that the report's fonts lack.
        "font.family": [fonts.SANS, *added_families, "DejaVu Sans"],
        "font.size": 9,
        "figure.figsize": (PAGE_WIDTH[False] / 72, 3),
        "figure.autolayout": True,
        "axes.prop_cycle": cycler(color=[accent, *_COLORS]),
        "axes.edgecolor": _DARK,
        "axes.labelcolor": _DARK,
        "axes.linewidth": 0.5,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "axes.titlelocation": "left",
        "axes.titlesize": 10,
        "axes.titleweight": 600,
        "axes.formatter.useoffset": False,
        "grid.color": _FAINT,
        "image.cmap": "Blues",
        "legend.frameon": False,
        "lines.linewidth": 1.75,
        "text.color": _INK,
        "xtick.color": _DARK,
        "ytick.color": _DARK,
        "xtick.major.width": 0.5,
        "ytick.major.width": 0.5,
    }
