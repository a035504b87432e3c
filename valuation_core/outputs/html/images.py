"""Images from the workspace, embedded so that a report is one file."""

import base64
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from valuation_core.errors import Problem, UserError
from valuation_core.narrative.sections import Cell
from valuation_core.outputs.html.pictures import read_picture
from valuation_core.workspace import Workspace


@dataclass
class Images:
    """Embeds images, and remembers the files for the manifest."""

    workspace: Workspace
    used: set[Path] = field(default_factory=set)
    warnings: list[Problem] = field(default_factory=list)

    def file(self, name: str, folders: list[Path], place: str) -> str:
        """The data URI of an image in the first of the folders that has it."""
        paths = [(folder / name).resolve() for folder in folders]
        inside = [path for path in paths if path.is_relative_to(self.workspace.root)]
        if not inside:
            raise UserError.at(place, f"the image {name} is outside the workspace. Copy it in.")
        for path in inside:
            if path.is_file():
                self.used.add(path)
                return self._data_uri(path.read_bytes(), self.workspace.shown(path), place)
        raise UserError.at(place, f"there is no image at {self.workspace.shown(inside[0])}.")

    def in_prose(self, address: str, cell: Cell, folders: list[Path]) -> str:
        """The data URI of a Markdown image: a file, or a picture pasted into the cell."""
        name = unquote(address)
        if name.startswith("attachment:"):
            for content in cell.attachments.get(name.removeprefix("attachment:"), {}).values():
                return self._data_uri(base64.b64decode("".join(content)), name, cell.place)
            raise UserError.at(cell.place, f"the cell has no {name}. Paste the picture again.")
        if urlsplit(address).scheme or address.startswith("//"):
            mend = "Save it beside the notebook, and give its file name."
            raise UserError.at(cell.place, f"the image {address[:60]} is never fetched. {mend}")
        return self.file(name, folders, cell.place)

    def _data_uri(self, content: bytes, name: str, place: str) -> str:
        try:
            picture = read_picture(content)
        except ValueError as error:
            raise UserError.at(place, f"{name} {error}") from None
        if fonts := ", ".join(picture.replaced_fonts):
            mend = "To keep its lettering, save it with its text as outlines."
            message = f"{name} is printed in the report's font, in place of {fonts}. {mend}"
            self.warnings.append(Problem(place, message))
        return f"data:{picture.media_type};base64,{base64.b64encode(picture.content).decode()}"
