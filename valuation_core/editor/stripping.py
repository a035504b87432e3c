"""Keeps outputs and evaluated values out of commits, so that a notebook's diff shows its words.

`main` strips the files or folders named, or else standard input, and with --verify it only says
which notebooks are not stripped.
"""

import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from valuation_core.narrative.drafting.stored import KERNELSPEC, notebook_bytes

_KEYS = (
    "cell.metadata.user_expressions",  # where jupyterlab-myst keeps the values in prose
    "cell.metadata.papermill",
    "metadata.papermill",
    *(f"cell.metadata.{key}" for key in ("collapsed", "scrolled", "execution", "ExecuteTime")),
    "metadata.widgets",
    "metadata.signature",
)


def install_filter(folder: Path) -> None:
    """Define the filter that .gitattributes names, if the folder is kept in git."""
    git = ["git", "-C", str(folder)]
    if (
        shutil.which("git")
        and not subprocess.run([*git, "rev-parse"], capture_output=True).returncode
    ):
        command = shlex.join([sys.executable, "-m", "valuation_core.scaffold.stripping"])
        subprocess.run([*git, "config", "--local", "filter.prepaid.clean", command], check=False)


def stripped(content: dict[str, Any]) -> Any:
    """Without outputs, and without the names that this machine gives its Python."""
    from valuation_core.run.startup import preload

    preload("nbstripout")
    from nbformat import from_dict
    from nbstripout import strip_output

    keep = {"keep_output": None, "keep_count": False, "keep_id": True}
    notebook = strip_output(from_dict(content), extra_keys=list(_KEYS), **keep)  # type: ignore[no-untyped-call]
    while len(notebook.cells) > 1 and not notebook.cells[-1].source:
        notebook.cells.pop()  # Shift+Enter on the last cell adds an empty one
    if notebook.metadata.get("kernelspec", {}).get("language", "python") == "python":
        notebook.metadata.update(kernelspec=KERNELSPEC, language_info={"name": "python"})
    return notebook


def _filtered(content: bytes) -> bytes:
    """What is no notebook, such as one with a conflict in it, passes unchanged."""
    try:
        return notebook_bytes(stripped(json.loads(content)))
    except (ValueError, AttributeError, KeyError):
        return content


def main() -> None:
    names = [Path(each) for each in sys.argv[1:] if not each.startswith("-")]
    if not names:
        sys.stdout.buffer.write(_filtered(sys.stdin.buffer.read()))
        return
    found = (
        path for each in names for path in (each.rglob("*.ipynb") if each.is_dir() else [each])
    )
    paths = sorted(path for path in found if ".ipynb_checkpoints" not in path.parts)
    due = {path: new for path in paths if (new := _filtered(old := path.read_bytes())) != old}
    if due and "--verify" in sys.argv:
        print("\n".join(f"{path} is not stripped." for path in due))
        sys.exit(1)
    for path, content in due.items():
        path.write_bytes(content)
