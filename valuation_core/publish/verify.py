"""Rebuilds a report in a scratch folder, and says what differs from the one on file."""

import json
import tempfile
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

from valuation_core.errors import UserError
from valuation_core.inputs.settings import Settings
from valuation_core.publish.build import Announce, Extras, build
from valuation_core.publish.manifest import Manifest, read_manifest, sha256

_MOST_FIGURES = 12


@dataclass(frozen=True)
class Verdict:
    """`differences` are in files and figures. `versions` may explain them, or may be harmless."""

    fingerprint: str
    differences: list[str]
    versions: list[str]


def verify(settings: Settings, assistant: Executor, announce: Announce) -> Verdict:
    workspace = settings.workspace
    folder = workspace.reports(settings.plan_id, settings.year)
    filed = read_manifest(folder, workspace)
    differences = list(_files(filed.outputs, folder, "Output"))
    for noun, recorded in _sources(filed).items():
        differences += _files(recorded, workspace.root, noun)
    extras = Extras(
        docx=any(name.endswith(".docx") for name in filed.outputs),
        briefing=any(name.endswith("-briefing.pdf") for name in filed.outputs),
    )
    with tempfile.TemporaryDirectory(prefix="prepaid-") as name:
        scratch = Path(name) / "report"
        try:
            build(settings, extras, scratch, assistant, announce)
        except UserError as error:
            return Verdict(filed.fingerprint, [*differences, f"The rebuild failed: {error}"], [])
        rebuilt = read_manifest(scratch, workspace)
        for noun, used in _sources(rebuilt).items():
            added = sorted(used.keys() - _sources(filed)[noun].keys())
            differences += [f"{noun} {path} is new." for path in added]
        differences += _figures(folder / "results.json", scratch / "results.json")
    names = sorted(filed.outputs.keys() | rebuilt.outputs.keys())
    if unlike := [name for name in names if filed.outputs.get(name) != rebuilt.outputs.get(name)]:
        differences.append(f"Rebuilt differently: {', '.join(unlike)}.")
    versions = [
        f"Version of {name}: was {was[:12]}, is now {now[:12]}."
        for name, was in filed.versions.items()
        if (now := rebuilt.versions.get(name, "absent")) != was
    ]
    return Verdict(filed.fingerprint, differences, versions)


def _sources(manifest: Manifest) -> dict[str, dict[str, str]]:
    return {
        "Input": manifest.inputs,
        "Notebook": manifest.notebooks,
        "Template": manifest.templates,
    }


def _files(recorded: Mapping[str, str], folder: Path, noun: str) -> Iterator[str]:
    for name, digest in recorded.items():
        if not (folder / name).is_file():
            yield f"{noun} {name} is missing."
        elif sha256(folder / name) != digest:
            yield f"{noun} {name} has changed since the build."


def _figures(filed: Path, rebuilt: Path) -> Iterator[str]:
    try:
        was, now = (dict(_leaves(json.loads(path.read_bytes()), "")) for path in (filed, rebuilt))
    except (OSError, ValueError):
        return  # reported already, as a missing or changed output
    unlike = [key for key in {**was, **now} if was.get(key) != now.get(key)]
    for key in sorted(unlike, key=lambda key: key.count("."))[:_MOST_FIGURES]:
        yield f"Figure {key}: was {was.get(key, 'absent')}, is now {now.get(key, 'absent')}."
    if len(unlike) > _MOST_FIGURES:
        yield f"{len(unlike) - _MOST_FIGURES:,} more figures differ."


def _leaves(value: object, key: str) -> Iterator[tuple[str, object]]:
    if isinstance(value, dict | list):
        for name, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(inner, f"{key}.{name}" if key else str(name))
    else:
        yield key, value
