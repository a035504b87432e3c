"""The system libraries that WeasyPrint prints with, which pip cannot install."""

import os
import platform
import shutil
import subprocess
import sys

from valuation_core.errors import UserError

# Each package manager's commands. HarfBuzz and fontconfig come with Pango.
_COMMANDS = {
    "brew": ["brew install pango"],
    "apt-get": ["apt-get update", "apt-get install -y libpango-1.0-0 libpangoft2-1.0-0"],
    "dnf": ["dnf install -y pango"],
    "pacman": ["pacman -S --noconfirm pango"],
    "apk": ["apk add pango"],
    "zypper": ["zypper install -y libpango-1_0-0"],
}


def ensure_libraries() -> None:
    """Install them if that takes no password, or else say how."""
    if _can_print():
        return
    is_mac = platform.system() == "Darwin"
    managers = (name for name in _COMMANDS if (name == "brew") == is_mac and shutil.which(name))
    missing = "Printing needs the Pango library, which is not installed."
    if not (manager := next(managers, None)):
        mend = "Install Homebrew, then run: brew install pango" if is_mac else "Install Pango."
        raise UserError.at("", f"{missing} {mend}")
    commands, sudo = _COMMANDS[manager], "" if is_mac or os.geteuid() == 0 else "sudo "
    if not sudo:
        print(f"Installing Pango with {manager}", file=sys.stderr)
        for command in commands:
            subprocess.run(command.split(), stdin=subprocess.DEVNULL, check=False)
        if _can_print():
            return
    line = " && ".join(sudo + command for command in commands)
    raise UserError.at("", f"{missing} Run this, then try again:\n\n  {line}")


def _can_print() -> bool:
    """Ask a new process, since a library that was missing once stays missing in this one."""
    probe = subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True)
    return probe.returncode == 0
