"""The system libraries that WeasyPrint prints with, which pip cannot install.

The steps follow WeasyPrint's own, at the address below.
"""

import ctypes.util
import io
import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from valuation_core.errors import UserError

_GUIDE = "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html"
# Each package manager's commands. HarfBuzz and fontconfig come with Pango.
_COMMANDS = {
    "brew": ["brew install pango"],
    "apt-get": ["apt-get update", "apt-get install -y libpango-1.0-0 libpangoft2-1.0-0"],
    "dnf": ["dnf install -y pango"],
    "pacman": ["pacman -S --noconfirm pango"],
    "apk": ["apk add pango"],
    "zypper": ["zypper install -y libpango-1_0-0"],
}
_ON_WINDOWS = r"""Do this, then try again:

  1. Install MSYS2 from https://www.msys2.org, with its default options.
  2. In its UCRT64 window, run: pacman -S mingw-w64-ucrt-x86_64-pango
  3. Only if MSYS2 is not in C:\msys64, set WEASYPRINT_DLL_DIRECTORIES to its ucrt64\bin folder."""
_FALLBACK = "DYLD_FALLBACK_LIBRARY_PATH"


@contextmanager
def loading_pango() -> Iterator[None]:
    """Import WeasyPrint in here, to find its libraries or else say how to install them."""
    _look_in_homebrew()
    try:
        # WeasyPrint prints advice of its own.
        with redirect_stdout(io.StringIO()), _by_exact_name():
            yield
    except OSError:
        raise _missing() from None


@contextmanager
def _by_exact_name() -> Iterator[None]:
    """Each library is first sought by its Windows names, and on Linux a miss runs a compiler."""
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


def ensure_libraries() -> None:
    """Install them if that takes no password, or else say how."""
    _look_in_homebrew()
    if _can_print():
        return
    if (manager := _manager()) and not _sudo():
        print(f"Installing Pango with {manager}", file=sys.stderr)
        for command in _COMMANDS[manager]:
            subprocess.run(command.split(), stdin=subprocess.DEVNULL, check=False)
        if _can_print():
            return
    raise _missing()


def _look_in_homebrew() -> None:
    """Only Homebrew's own Python looks there unaided. ctypes reads the variable at each search."""
    if platform.system() != "Darwin":
        return
    brew = shutil.which("brew")
    prefixes = [os.environ.get("HOMEBREW_PREFIX"), brew and Path(brew).parent.parent]
    folders = [
        *os.environ.get(_FALLBACK, "").split(":"),
        *(
            f"{prefix}/lib"
            for prefix in (*prefixes, "/opt/homebrew", "/usr/local", "/usr")
            if prefix
        ),
    ]
    os.environ[_FALLBACK] = ":".join(dict.fromkeys(filter(None, folders)))


def _missing() -> UserError:
    if platform.system() == "Windows":
        steps = _ON_WINDOWS
    elif manager := _manager():
        line = " && ".join(_sudo() + command for command in _COMMANDS[manager])
        steps = f"Run this, then try again:\n\n  {line}"
    elif platform.system() == "Darwin":
        steps = "Install Homebrew, then run: brew install pango"
    else:
        steps = "Install it with your system's package manager."
    return UserError.at("", f"Printing needs the Pango library. See {_GUIDE}\n{steps}")


def _manager() -> str | None:
    if platform.system() == "Windows":
        return None
    is_mac = platform.system() == "Darwin"
    found = (name for name in _COMMANDS if (name == "brew") == is_mac and shutil.which(name))
    return next(found, None)


def _sudo() -> str:
    return "" if platform.system() == "Darwin" or os.geteuid() == 0 else "sudo "


def _can_print() -> bool:
    """Ask a new process, since a library that was missing once stays missing in this one."""
    probe = subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True)
    return probe.returncode == 0
