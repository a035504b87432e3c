"""Makes an upgrade's changes, all or none, and says what they are."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from valuation_core.cycle.upgrade.planning import Upgrade
from valuation_core.errors import UserError
from valuation_core.files.folders import unused_name, write_whole
from valuation_core.publish.adopting import adopt
from valuation_core.standard import release
from valuation_core.workspace import Workspace


def apply_upgrade(workspace: Workspace, upgrade: Upgrade) -> Path | None:
    """Gives the folder that holds the edited files as they were, if any was rewritten."""
    for plan, year in upgrade.adoptions:
        adopt(workspace, plan, year)
    saved = workspace.root / ".prepaid" / "before-upgrade"
    saved = unused_name(saved, "again") if saved.exists() else saved
    before: dict[Path, bytes | None] = {}
    try:
        for change in upgrade.changes:
            path = workspace.root / change.name
            before[path] = content = path.read_bytes() if path.is_file() else None
            if change.holds_edits and content:
                write_whole(saved / change.name, content, workspace)
            _put(path, change.content, workspace)
    except BaseException as error:
        for path, content in before.items():
            with suppress(OSError, UserError):  # as for the one that could not be changed
                _put(path, content, workspace)
        if isinstance(error, OSError):
            mend = "Nothing was upgraded. Close any program that has it open."
            raise UserError.at(str(error.filename), f"{error.strerror}. {mend}") from None
        raise
    with suppress(OSError):
        workspace.templates.rmdir()  # only if it is empty
    return saved if saved.exists() else None


def _put(path: Path, content: bytes | None, workspace: Workspace) -> None:
    if content is None:
        path.unlink(missing_ok=True)
    else:
        write_whole(path, content, workspace)


def upgrade_in_words(workspace: Workspace, upgrade: Upgrade, is_done: bool) -> Iterator[str]:
    if not (upgrade.adoptions or upgrade.changes):
        yield f"The workspace is up to date with release {release()}."
    else:
        yield f"{'Upgraded' if is_done else 'This would upgrade'} to release {release()}:"
    for plan, year in upgrade.adoptions:
        folder = workspace.shown(workspace.issued / plan / str(year))
        yield f"  {folder}: keeps what can be found of the issued report"
    yield from (f"  {each.name}: {each.why}" for each in upgrade.changes if each.content)
    for kind in ("notebooks", "templates"):
        names = [each.name for each in upgrade.changes if not each.content]
        if count := sum(name.startswith(kind) for name in names):
            yield f"  {kind}/: {count} removed, as never edited. The package's take their place"
    if upgrade.looks:
        yield "\nThese need a look:"
    for name, notes in upgrade.looks.items():
        yield f"  {name}"
        yield from (f"    {note}" for note in notes)
    if upgrade.changes:
        yield "\nParams are never changed, not even the examples'."
        yield (
            "Build each report that is not issued, and read it."
            if is_done
            else "Nothing was written."
        )
