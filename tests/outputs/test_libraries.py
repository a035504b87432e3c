import pytest

from valuation_core.errors import UserError
from valuation_core.outputs.pdf import libraries

APT = ["apt-get update", "apt-get install -y libpango-1.0-0 libpangoft2-1.0-0"]


@pytest.fixture
def machine(monkeypatch):
    """Pretends to be a machine without Pango, and returns the commands run on it."""

    def pretend(system, manager, user, installs=True):
        ran = []
        monkeypatch.setenv("DYLD_FALLBACK_LIBRARY_PATH", "")
        monkeypatch.setattr(libraries.platform, "system", lambda: system)
        monkeypatch.setattr(
            libraries.shutil, "which", lambda name: name == manager and f"/a/bin/{name}"
        )
        monkeypatch.setattr(libraries.os, "geteuid", lambda: user)
        monkeypatch.setattr(
            libraries.subprocess, "run", lambda words, **_: ran.append(" ".join(words))
        )
        monkeypatch.setattr(libraries, "_can_print", lambda: installs and bool(ran))
        return ran

    return pretend


@pytest.mark.parametrize(
    ("system", "manager", "user", "commands"),
    [("Linux", "apt-get", 0, APT), ("Darwin", "brew", 501, ["brew install pango"])],
)
def test_pango_is_installed_where_that_takes_no_password(machine, system, manager, user, commands):
    ran = machine(system, manager, user)
    libraries.ensure_libraries()
    assert ran == commands


def test_anyone_else_is_given_the_exact_command(machine):
    ran = machine("Linux", "apt-get", 1000)
    with pytest.raises(UserError) as raised:
        libraries.ensure_libraries()
    assert str(raised.value).endswith(f"sudo {APT[0]} && sudo {APT[1]}")
    assert ran == []


def test_an_installation_that_fails_is_not_passed_over(machine):
    machine("Linux", "apt-get", 0, installs=False)
    with pytest.raises(UserError, match="Run this, then try again"):
        libraries.ensure_libraries()


def test_a_mac_without_homebrew_is_told_to_get_it(machine):
    machine("Darwin", None, 501)
    with pytest.raises(UserError, match="Install Homebrew, then run: brew install pango"):
        libraries.ensure_libraries()
