"""The report's two typefaces, which are installed as packages so that no machine's own are used."""

import base64
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

from valuation_core.errors import UserError
from valuation_core.workspace import Workspace

SANS, SERIF = "Source Sans Pro", "Source Serif Pro"
FAMILIES = (SANS, SERIF)
ADDED = "Added Font"
_LIST_END = re.compile(rf'(?<=[ :]")(?:{SANS}|{SERIF})"(?= *[;}}])|(?<=font-family=")\'?{SANS}\'?')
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
    faces = map(exhibit_face, (False, True))
    return "".join(face.rule(_subset(face.path, _LATIN, "kern")) for face in faces)


def with_fonts(html: str) -> str:
    """The page with its fonts inside it."""
    return html.replace("</head>", f"<style>{font_faces()}</style>\n</head>", 1)


def added_fonts(workspace: Workspace) -> list[Path]:
    """The workspace's own, for letters that the report's lack."""
    found = (workspace.templates / "fonts").glob("[!.]*")
    return sorted(path for path in found if path.suffix.lower() in (".ttf", ".otf", ".ttc"))


def lacking(text: str) -> set[str]:
    """The characters that the report's fonts cannot set."""
    return {x for x in set(text) if not x.isascii() and x not in _advances(False)}


def with_added_fonts(html: str, workspace: Workspace) -> str:
    """The page with the added letters that it needs, as the last resort of each list of fonts."""
    from fontTools.ttLib import TTFont, TTLibError

    rules, families, paths = "", "", added_fonts(workspace)
    needed = set(map(ord, lacking(html))) if paths else set()
    for n, path in enumerate(paths, start=1):
        try:
            with TTFont(path, fontNumber=0) as font:
                held = needed & set(font.getBestCmap() or ())
        except (TTLibError, OSError):
            mend = "Replace it with a TrueType or OpenType file."
            raise UserError.at(workspace.shown(path), f"is not a readable font. {mend}") from None
        if held:
            needed -= held
            families += f", '{ADDED} {n}'"
            rules += Face(f"{ADDED} {n}", 400, "normal", path).rule(_subset(path, held, "*"))
    if not rules:
        return html
    html = _LIST_END.sub(lambda end: end[0] + families, html)
    return html.replace("</head>", f"<style>{rules}</style>\n</head>", 1)


def _subset(path: Path, codes: Iterable[int], features: str) -> str:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    font, content = TTFont(path, recalcTimestamp=False, fontNumber=0), io.BytesIO()
    options = subset.Options(hinting=False, layout_features=[features])
    options.drop_tables += ["BASE", "FFTM"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=codes)
    subsetter.subset(font)
    font.flavor = "woff"
    font.save(content)
    return _embedded(content.getvalue(), "woff")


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
