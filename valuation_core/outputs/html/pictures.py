"""Puts any picture into a form that the PDF, a browser and Word all show alike."""

import io
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from valuation_core.outputs.type import fonts

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("PNG", "JPEG", "GIF", "TIFF", "BMP", "WEBP")
_ORIENTATION = 0x0112
_SVG = "http://www.w3.org/2000/svg"
_FAMILY = re.compile(r"font-family\s*:\s*([^;}]*)")
_SHORTHAND = re.compile(r"(?<![\w-])font\s*:([^;}]*?)([\d.]+(?:px|pt|em|%))(?:/\S+)?\s+([^;}]*)")
_SERIFS = re.compile(r"(?<!sans-)(?<!sans )serif|times|georgia|garamond|cambria|palatino", re.I)


@dataclass(frozen=True)
class Picture:
    media_type: str
    content: bytes
    replaced_fonts: tuple[str, ...] = ()


def read_picture(content: bytes) -> Picture:
    """Raises ValueError with what is wrong, to follow the file's name."""
    from PIL import Image, UnidentifiedImageError

    try:
        with Image.open(io.BytesIO(content), formats=_FORMATS) as image:
            image.load()
            return _bitmap(image, content)
    except UnidentifiedImageError:
        return _drawing(content)
    except Image.DecompressionBombError:
        raise ValueError("has too many pixels. Save a smaller copy.") from None
    except (OSError, SyntaxError):
        raise ValueError("is not a readable PNG, JPEG or SVG image. Save it again.") from None


def _bitmap(image: "Image", content: bytes) -> Picture:
    from PIL import ImageOps

    kind = "JPEG" if image.format in ("JPEG", "MPO") else "PNG"
    ordinary = image.format == kind and image.mode in ("1", "L", "LA", "P", "RGB", "RGBA")
    if not ordinary or image.getexif().get(_ORIENTATION, 1) != 1:
        upright, saved = _in_rgb(ImageOps.exif_transpose(image)), io.BytesIO()
        upright.save(saved, kind, quality=95, icc_profile=upright.info.get("icc_profile"))
        content = saved.getvalue()
    return Picture(f"image/{kind.lower()}", content)


def _in_rgb(image: "Image") -> "Image":
    from PIL import ImageCms

    if image.mode.startswith("I"):  # converting would clip 16 bits to white, not scale them
        return image.convert("I").point(lambda level: level / 257).convert("L")
    if image.mode == "CMYK" and (profile := image.info.pop("icc_profile", None)):
        screen = ImageCms.createProfile("sRGB")
        try:
            return (
                ImageCms.profileToProfile(image, io.BytesIO(profile), screen, outputMode="RGB")
                or image
            )
        except ImageCms.PyCMSError:
            pass  # a damaged profile, so the plain conversion below
    return image.convert("RGBA" if image.has_transparency_data else "RGB")


def _drawing(content: bytes) -> Picture:
    """Its words are set in the report's fonts, since a machine's own would differ by machine."""
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError):
        root = ElementTree.Element("")
    if not root.tag.endswith("svg"):
        raise ValueError("is not a readable PNG, JPEG or SVG image.")
    for element in root.iter():
        address = next((v for k, v in element.items() if k.endswith("href")), "#")
        if not (element.tag.rpartition("}")[2] == "a" or address.startswith(("#", "data:"))):
            mend = "Embed it, or remove it."
            raise ValueError(f"refers to {address[:80]}, but a report fetches nothing. {mend}")
    texts = [each for each in root.iter() if each.tag.rpartition("}")[2] == "text"]
    if not texts:
        return Picture("image/svg+xml", content)
    if lacking := sorted(fonts.lacking("".join(x for each in texts for x in each.itertext()))):
        raise ValueError(
            f"has {lacking[0]!r}, which the report's fonts lack. Save its text as outlines."
        )
    replaced = _use_our_fonts(root)
    ElementTree.register_namespace("", _SVG)
    return Picture("image/svg+xml", ElementTree.tostring(root), replaced)


def _use_our_fonts(root: ElementTree.Element) -> tuple[str, ...]:
    named: dict[str, None] = {}

    def ours(families: str) -> str:
        named[families.split(",")[0].strip("'\" ")] = None
        serif = _SERIFS.search(families)
        return f"{fonts.SERIF},serif" if serif else f"{fonts.SANS},sans-serif"

    def longhand(font: re.Match[str]) -> str:
        marks = "font-weight:bold;" * ("bold" in font[1]) + "font-style:italic;" * (
            "italic" in font[1]
        )
        return f"{marks}font-size:{font[2]};font-family:{font[3]}"

    def restyled(css: str) -> str:
        css = _SHORTHAND.sub(longhand, re.sub(r"@font-face\s*\{[^}]*\}", "", css))
        return _FAMILY.sub(lambda found: f"font-family:{ours(found[1])}", css)

    root.attrib.setdefault("font-family", fonts.SANS)
    for element in root.iter():
        if element.tag.endswith("style"):
            element.text = restyled(element.text or "")
        for name, change in (("style", restyled), ("font-family", ours)):
            if value := element.get(name):
                element.set(name, change(value))
    return tuple(name for name in named if name not in (*fonts.FAMILIES, "serif", "sans-serif"))
