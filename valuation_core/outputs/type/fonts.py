"""The report's two typefaces, which are installed as packages so that no machine's own are used."""

import base64
import io
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

SANS, SERIF = "Source Sans Pro", "Source Serif Pro"
FAMILIES = (SANS, SERIF)
_LATIN = (*range(0x20, 0x180), *range(0x2010, 0x2027), 0x2212)


@dataclass(frozen=True)
class Face:
    family: str
    weight: int
    style: str
    path: Path

    def rule(self, address: str) -> str:
        return (
            f'@font-face {{ font-family: "{self.family}"; font-weight: {self.weight};'
            f' font-style: {self.style}; src: url("{address}"); }}\n'
        )


def _face(family: str, weight: int, style: str, name: str) -> Face:
    package = files("font_" + family.lower().replace(" ", "_"))
    path = Path(str(package), "files", f"{family.replace(' ', '')}-{name}.ttf")
    return Face(family, weight, style, path)


FACES = tuple(
    _face(family, *variant)
    for family in FAMILIES
    for variant in (
        (400, "normal", "Regular"),
        (600, "normal", "Semibold"),
        (400, "italic", "It"),
        (600, "italic", "SemiboldIt"),
    )
)


def exhibit_face(bold: bool) -> Face:
    """Exhibits use only the upright sans."""
    return FACES[bold]


@cache
def font_faces(*, embedded: bool = True) -> str:
    """The @font-face rules: with the fonts inside them, or else pointing at their files."""
    return "".join(
        face.rule(_embedded(face.path.read_bytes(), "ttf") if embedded else face.path.as_uri())
        for face in FACES
    )


@cache
def small_font_faces() -> str:
    """Rules with only the Latin letters of the exhibits' faces, to go in every notebook output."""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    rules = ""
    for face in map(exhibit_face, (False, True)):
        font, content = TTFont(face.path, recalcTimestamp=False), io.BytesIO()
        options = subset.Options(hinting=False, layout_features=["kern"])
        options.drop_tables += ["BASE"]
        subsetter = subset.Subsetter(options)
        subsetter.populate(unicodes=_LATIN)
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(content)
        rules += face.rule(_embedded(content.getvalue(), "woff"))
    return rules


def _embedded(content: bytes, kind: str) -> str:
    return f"data:font/{kind};base64,{base64.b64encode(content).decode()}"


def text_width(text: str, *, bold: bool = False) -> float:
    """The width of a line of an exhibit, in ems."""
    advances = _advances(bold)
    return sum(advances.get(character, 1) for character in text)


def wrapped(text: str, width: float, *, bold: bool = False) -> list[str]:
    """Lines of at most this many ems, unless one word is wider."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", bold=bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


@cache
def _advances(bold: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(exhibit_face(bold).path) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
