"""Images from the workspace, embedded so that a report is one file."""

import base64
import io
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

from valuation_core.errors import UserError
from valuation_core.narrative.sections import Cell
from valuation_core.workspace import Workspace


@dataclass
class Images:
    """Embeds images, and remembers the files for the manifest."""

    workspace: Workspace
    used: set[Path] = field(default_factory=set)

    def file(self, name: str, folders: list[Path], place: str) -> str:
        """The data URI of an image in the first of the folders that has it."""
        paths = [(folder / name).resolve() for folder in folders]
        inside = [path for path in paths if path.is_relative_to(self.workspace.root)]
        if not inside:
            raise UserError.at(place, f"the image {name} is outside the workspace. Copy it in.")
        for path in inside:
            if path.is_file():
                self.used.add(path)
                return _data_uri(path.read_bytes(), name, place)
        raise UserError.at(place, f"there is no image at {self.workspace.shown(inside[0])}.")

    def in_prose(self, address: str, cell: Cell, folders: list[Path]) -> str:
        """The data URI of a Markdown image: a file, or a picture pasted into the cell."""
        name = unquote(address)
        if name.startswith("attachment:"):
            for content in cell.attachments.get(name.removeprefix("attachment:"), {}).values():
                return _data_uri(base64.b64decode("".join(content)), name, cell.place)
            raise UserError.at(cell.place, f"the cell has no {name}. Paste the picture again.")
        if urlsplit(address).scheme or address.startswith("//"):
            mend = "Save it beside the notebook, and give its file name."
            raise UserError.at(cell.place, f"the image {address[:60]} is never fetched. {mend}")
        return self.file(name, folders, cell.place)


def _data_uri(content: bytes, name: str, place: str) -> str:
    if not (kind := _media_type(content)):
        raise UserError.at(place, f"{name} is not a readable PNG, JPEG or SVG image.")
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _media_type(content: bytes) -> str | None:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            image.load()
            return "image/png" if image.format == "PNG" else "image/jpeg"
    except (OSError, SyntaxError):
        try:
            return "image/svg+xml" if ElementTree.fromstring(content).tag.endswith("svg") else None
        except ElementTree.ParseError:
            return None
