"""A sheet measured in points from its top left corner, and the charts' inks.

Charts place everything themselves, from the font's metrics. That keeps labels apart, and spares
the axes and layout passes on which matplotlib spends most of its time.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import IO, Any, Literal

from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon
from matplotlib.transforms import Affine2D

from valuation_core.outputs.type import fonts

TYPE_SIZE, LEADING = 9, 10.5
INK, DARK, MEDIUM, LIGHT, FAINT = "#1c2329", "#59636c", "#8d979f", "#c5ccd2", "#e3e6e9"

Point = tuple[float, float]
Align = Literal["left", "center", "right"]


@dataclass(frozen=True)
class Stroke:
    color: str
    width: float = 0.5
    dashes: tuple[float, ...] = ()
    """Lengths on and off, in line widths."""


class Canvas:
    """Whoever draws sets `height` to cover what was drawn."""

    def __init__(self, accent: str, width: float) -> None:
        self.accent, self.width = accent, width
        self.height = 0.0
        self._figure = Figure(frameon=False)
        self._to_inches = Affine2D()
        self._place = {"transform": self._to_inches + self._figure.dpi_scale_trans, "zorder": 1}

    def tint(self, paleness: float) -> str:
        """The accent color, mixed with this much white."""
        red, green, blue = (part + (1 - part) * paleness for part in to_rgb(self.accent))
        return to_hex((red, green, blue))

    def fill(self, n: int) -> str:
        """The nth fill of a stack. Dark and pale alternate, so that they differ in grayscale."""
        fills = (self.accent, self.tint(0.62), DARK, LIGHT, self.tint(0.3), FAINT, INK, MEDIUM)
        return fills[n % len(fills)]

    def text(
        self,
        x: float,
        y: float,
        lines: str | Sequence[str],
        align: Align = "left",
        color: str = INK,
        bold: bool = False,
    ) -> None:
        """One or more lines, centered on the height y."""
        lines = [lines] if isinstance(lines, str) else lines
        baseline = y + 0.33 * TYPE_SIZE - (len(lines) - 1) * LEADING / 2
        style: dict[str, Any] = {"ha": align, "color": color, "font": _font(bold), **self._place}
        for n, line in enumerate(lines):
            self._figure.text(x, baseline + n * LEADING, line, parse_math=False, **style)

    def line(self, points: Sequence[Point], stroke: Stroke) -> None:
        """A point that is not a number leaves a gap."""
        xs, ys = zip(*points, strict=True)
        line = Line2D(xs, ys, linewidth=stroke.width, color=stroke.color, solid_capstyle="butt")
        line.set_dashes(stroke.dashes or (None, None))
        self._add(line)

    def area(self, points: Sequence[Point], color: str) -> None:
        self._add(Polygon(points, facecolor=color, linewidth=0))

    def box(self, left: float, top: float, right: float, bottom: float, color: str) -> None:
        self.area([(left, top), (right, top), (right, bottom), (left, bottom)], color)

    def dot(self, center: Point, radius: float, color: str) -> None:
        self._add(Circle(center, radius, facecolor=color, linewidth=0))

    def save(self, file: IO[bytes], **options: Any) -> None:
        self.height = math.ceil(self.height)
        self._figure.set_size_inches(self.width / 72, self.height / 72)
        self._to_inches.translate(0, -self.height).scale(1 / 72, -1 / 72)
        self._figure.savefig(file, **options)

    def _add(self, artist: Line2D | Polygon | Circle) -> None:
        artist.update(self._place)
        self._figure.add_artist(artist)


def ink_on(fill: str) -> str:
    """Black or white, whichever reads on this fill."""
    red, green, blue = to_rgb(fill)
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 0.55 else "white"


def width_of(lines: str | Sequence[str], bold: bool = False) -> float:
    lines = [lines] if isinstance(lines, str) else lines
    return TYPE_SIZE * max((fonts.text_width(line, bold=bold) for line in lines), default=0)


def wrap(text: str, width: float, bold: bool = False) -> list[str]:
    return fonts.wrapped(text, width / TYPE_SIZE, bold=bold)


@cache
def _font(bold: bool) -> FontProperties:
    face = fonts.exhibit_face(bold)
    return FontProperties(family=face.family, weight=face.weight, size=TYPE_SIZE, fname=face.path)
