"""The parts of an xlsx or xlsb file, which is a zip archive."""

import posixpath
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree


class Package:
    """Finds parts by the workbook's own links, as a spreadsheet program does."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        main = (path for kind, path in self._links("").values() if kind == "officeDocument")
        self.workbook = next(main, "xl/workbook.xml")
        self.links = self._links(self.workbook)

    def read(self, path: str) -> bytes:
        return self.archive.read(self.names[path.lower()])

    def linked(self, link: str) -> bytes:
        return self.read(self.links[link][1])

    def styles(self) -> bytes:
        paths = (path for kind, path in self.links.values() if kind == "styles")
        return next((self.read(path) for path in paths if path.lower() in self.names), b"")

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one links to."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing.lower() not in self.names:
            return {}
        return {
            link.attrib["Id"]: (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.attrib["Target"])))[1:],
            )
            for link in ElementTree.fromstring(self.read(listing))
        }
