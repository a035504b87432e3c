"""Keeps what can still be found of a revision that release 1.0 issued, which kept nothing."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from valuation_core.errors import UserError
from valuation_core.files.hashing import sha256
from valuation_core.inputs.records.digests import fingerprint, input_digests
from valuation_core.inputs.records.issued import ADOPTED_FILE, Adopted, Revision, revisions_of
from valuation_core.inputs.settings import ISSUED_FILE, parse_settings
from valuation_core.publish.first_release import first_release, is_standard
from valuation_core.publish.kept import FOR_ADMINISTRATOR, keep, without_census
from valuation_core.publish.manifest import MANIFEST_FILE, Manifest, params_files, read_manifest
from valuation_core.publish.wording import section_of, wording_digest, wording_files
from valuation_core.workspace import Workspace


def to_adopt(workspace: Workspace, plan: str, year: int) -> Path | None:
    """The folder for a year's last revision, if that is in format 1 and has none yet."""
    revisions = revisions_of(workspace, plan, year)
    folder = workspace.kept(plan, year, len(revisions))
    return folder if revisions and not (revisions[-1].inputs or folder.exists()) else None


def adopt(workspace: Workspace, plan: str, year: int) -> None:
    """A year and the one before it, on which it rests. Builds in parallel take turns."""
    for each in (each for each in workspace.years(plan) if each in (year - 1, year)):
        if to_adopt(workspace, plan, each):
            lock = workspace.reports(plan, each).with_name(".adopting.lock")
            lock.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(lock):
                if folder := to_adopt(workspace, plan, each):
                    _adopt(workspace, plan, each, folder)


def _adopt(workspace: Workspace, plan: str, year: int, folder: Path) -> None:
    """Without the signed report and its manifest, today's notebooks are taken to be its own."""
    revision = revisions_of(workspace, plan, year)[-1]
    signed = _signed_manifest(workspace, plan, year, revision)
    sources = {f"standard/{n}": content for n, content in first_release().items() if is_standard(n)}
    wording = {_key(name): wording_digest(name, content) for name, content in sources.items()}
    found = {
        name: path.read_bytes()
        for path in wording_files(workspace, plan, year)
        if not (name := workspace.shown(path)).startswith("standard/")
    }
    for name, digest in _worded_by(signed):
        if (content := _as_signed(workspace, name, digest)) is None:
            found.pop(name, None)
            wording[_key(name)] = digest
        else:
            found[name] = content
    # A copy that was made after the signing is no part of it.
    used = {_key(name): name for name, _ in _worded_by(signed)}
    found = {name: content for name, content in found.items() if used.get(_key(name), name) == name}
    wording |= {_key(name): wording_digest(name, content) for name, content in found.items()}

    inputs, params = _params(workspace, plan, year, revision, signed)
    outputs = dict(_outputs(workspace.reports(plan, year), signed)) if signed else {}
    adopted = Adopted(
        format=1,
        inputs=inputs,
        wording=wording,
        outputs={name: sha256(content) for name, content in outputs.items()},
    )
    outputs[ADOPTED_FILE] = f"{adopted.model_dump_json(indent=1)}\n".encode()
    keep(workspace, folder, outputs, sources | found | params)


def _signed_manifest(
    workspace: Workspace, plan: str, year: int, revision: Revision
) -> Manifest | None:
    """That of the report on file, if it was built after the revision and from its inputs."""
    record = workspace.year_folder(plan, year) / ISSUED_FILE
    with suppress(UserError):
        filed = read_manifest(workspace.reports(plan, year), workspace)
        follows = filed.inputs.get(workspace.shown(record)) == sha256(record.read_bytes())
        return filed if follows and filed.fingerprint == revision.fingerprint else None
    return None


def _worded_by(signed: Manifest | None) -> list[tuple[str, str]]:
    """Each notebook, template and image, with its hash."""
    if not signed:
        return []
    images = {name: digest for name, digest in signed.inputs.items() if _key(name)}
    return [*(signed.notebooks | signed.templates | images).items()]


def _key(name: str) -> str:
    """A file's name in a revision's `wording`, if it has one."""
    folder, _, rest = name.removeprefix("standard/").partition("/")
    if folder == "templates":
        return f"template {rest}"
    if name.endswith(".ipynb"):
        return f"section {section_of(Path(name))}"
    return f"file {name}" if name.lower().endswith((".png", ".jpg", ".jpeg", ".svg")) else ""


def _as_signed(workspace: Workspace, name: str, digest: str) -> bytes | None:
    """A file as it was. If it has been edited since, it may have been the standard one."""
    path = workspace.root / name
    candidates = (path.read_bytes() if path.is_file() else b"", first_release().get(name, b""))
    return next((content for content in candidates if sha256(content) == digest), None)


def _params(
    workspace: Workspace, plan: str, year: int, revision: Revision, signed: Manifest | None
) -> tuple[dict[str, str], dict[str, bytes]]:
    """The inputs' digests, if they are all as issued, and the contents of each that is."""
    try:
        settings = parse_settings(workspace, plan, year)
        is_same = fingerprint(settings) == revision.fingerprint
        paths = without_census(workspace, params_files(settings))
    except UserError:
        return {}, {}
    hashes = signed.inputs if signed else {}
    contents = ((workspace.shown(path), path.read_bytes()) for path in paths)
    kept = {name: each for name, each in contents if is_same or hashes.get(name) == sha256(each)}
    return input_digests(settings) if is_same else {}, kept


def _outputs(folder: Path, signed: Manifest) -> Iterator[tuple[str, bytes]]:
    yield MANIFEST_FILE, (folder / MANIFEST_FILE).read_bytes()
    for path in sorted(folder.iterdir()):
        if (
            path.name in signed.outputs
            and sha256(content := path.read_bytes()) == (signed.outputs[path.name])
        ):
            lists_records = path.suffix == ".xlsx" and _has_listing(content)
            yield path.stem + FOR_ADMINISTRATOR if lists_records else path.name, content


def _has_listing(workbook: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return b'name="Listing' in archive.read("xl/workbook.xml")
