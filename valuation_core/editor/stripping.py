"""Keeps outputs and evaluated values out of commits, so that a notebook's diff shows its words.

`main` is nbstripout with our settings. It strips the files or folders named, or
else standard input, and with --verify it only says which notebooks are not stripped.
"""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

_OF_THIS_MACHINE = (
    "codemirror_mode",
    "file_extension",
    "mimetype",
    "nbconvert_exporter",
    "pygments_lexer",
    "version",
)
_KEYS = (
    "cell.metadata.user_expressions",  # where jupyterlab-myst keeps the values in prose
    "cell.metadata.papermill",
    "metadata.papermill",
    *(f"metadata.language_info.{key}" for key in _OF_THIS_MACHINE),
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


def _notebooks(argument: str) -> list[str]:
    if not Path(argument).is_dir():
        return [argument]
    found = sorted(Path(argument).rglob("*.ipynb"))
    return [str(path) for path in found if ".ipynb_checkpoints" not in path.parts]


def main() -> None:
    from valuation_core.run.startup import preload

    preload("nbstripout")
    import nbstripout

    arguments = [each for argument in sys.argv[1:] for each in _notebooks(argument)]
    sys.argv[1:] = ["--keep-id", "--unix-newlines", "--extra-keys", " ".join(_KEYS), *arguments]
    nbstripout.main()
