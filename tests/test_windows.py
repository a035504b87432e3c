"""Windows and macOS, simulated. Files held open are in publish/test_folder.py."""

import io
import os
import sys
import zipfile

import pytest

from valuation_core import UserError, cli
from valuation_core.cycle.start import init
from valuation_core.outputs.archive import make_portable
from valuation_core.outputs.pdf import libraries
from valuation_core.standard import release


def without_pango():
    with libraries.loading_pango():
        print("WeasyPrint could not import some external libraries.")
        raise OSError("cannot load library 'libgobject-2.0-0': error 0x7e")


@pytest.mark.parametrize("command", [without_pango, libraries.ensure_libraries])
def test_windows_without_pango_is_given_its_own_steps(monkeypatch, capsys, command):
    monkeypatch.setattr(libraries.platform, "system", lambda: "Windows")
    monkeypatch.setattr(libraries, "_can_print", lambda: False)
    monkeypatch.delattr(os, "geteuid")
    with pytest.raises(UserError, match=r"(?s)MSYS2.*pacman -S mingw-w64-ucrt-x86_64-pango"):
        command()
    assert not capsys.readouterr().out


def test_a_build_without_pango_says_so(desk):
    desk.put("site/weasyprint.py", "raise OSError('cannot load library pango')")
    done = desk.run("report", "tiny", "2030", PYTHONPATH=str(desk.root / "site"))
    assert done.returncode == 1
    assert "Printing needs the Pango library" in done.stderr and "Close any" not in done.stderr


def test_homebrews_libraries_are_found_as_macos_looks_for_them(monkeypatch, tmp_path):
    from ctypes.macholib.dyld import dyld_find

    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/libpango-1.0.dylib").touch()
    monkeypatch.setattr(libraries.platform, "system", lambda: "Darwin")
    monkeypatch.setattr(libraries.shutil, "which", lambda name: f"{tmp_path}/bin/{name}")
    monkeypatch.setenv("DYLD_FALLBACK_LIBRARY_PATH", "")
    with libraries.loading_pango():
        assert dyld_find("libpango-1.0.dylib") == f"{tmp_path}/lib/libpango-1.0.dylib"


def test_prepaid_exe_is_found_in_the_scripts_folder(monkeypatch, tmp_path):
    (command := tmp_path / "Scripts/prepaid.exe").parent.mkdir()
    command.touch()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python.exe"))
    monkeypatch.setattr(init.sysconfig, "get_path", lambda _: str(command.parent))
    assert init.installed_command() == command


@pytest.mark.parametrize(
    ("words", "said"),
    [(["init", "Hawai\u02bbi"], 'cd "Hawai?i"'), (["--version"], f"prepaid {release()}\n")],
)
def test_a_console_in_cp1252_prints_what_it_can(monkeypatch, tmp_path, words, said):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    monkeypatch.setattr(sys, "argv", ["prepaid", *words])
    with pytest.raises(SystemExit, match="0"):
        cli.main()
    sys.stdout.seek(0)
    assert said in sys.stdout.read()


def test_an_archive_has_the_same_bytes_on_every_system(monkeypatch, tmp_path):
    for system in ("win32", "linux"):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", system)
            with zipfile.ZipFile(tmp_path / system, "w") as archive:
                archive.writestr("sheet.xml", "<sheet/>")
            make_portable(tmp_path / system)
    assert (tmp_path / "win32").read_bytes() == (tmp_path / "linux").read_bytes()
