"""A report's folder is wholly old or wholly new, and no one's work in it is lost."""

import signal
from pathlib import Path

import pytest

from tests.support.signing import build_year, contents
from valuation_core.publish.folder import publish

OLD = {"a.docx": b"marked up", "a.html": b"old", "a.pdf": b"old", "b.pdf": b"stale"}
NEW = dict.fromkeys(("a.docx", "a.html", "a.ipynb", "a.pdf", "manifest.json"), b"new")
UNEDITED = {"a.html", "a.pdf", "b.pdf", "manifest.json"}


@pytest.fixture
def folders(tmp_path):
    mine = {"comments.docx": b"mine", "a (edited).docx": b"earlier", "manifest.json": b"old"}
    for folder, files in {"stage": NEW, "target": OLD | mine}.items():
        (tmp_path / folder).mkdir()
        for name, content in files.items():
            (tmp_path / folder / name).write_bytes(content)
    return tmp_path / "stage", tmp_path / "target"


def test_an_edited_output_is_set_aside_and_other_files_stay(folders):
    assert publish(*folders, UNEDITED) == {"a.docx": "a (edited 2).docx"}
    assert contents(folders[1]) == NEW | {
        "a (edited).docx": b"earlier",
        "a (edited 2).docx": b"marked up",
        "comments.docx": b"mine",
    }


@pytest.mark.parametrize("fault", [PermissionError(13, "In use"), KeyboardInterrupt()])
@pytest.mark.parametrize("held", ["a.docx", "a.pdf", "b.pdf", "manifest.json"])
def test_one_file_that_is_held_open_leaves_the_folder_wholly_old(folders, monkeypatch, held, fault):
    def refusing(real):
        def change(*paths):
            # A file stays open, but Ctrl-C comes once.
            if paths[-1] == folders[1] / held and (isinstance(fault, OSError) or not raised):
                raised.append(fault)
                raise fault
            return real(*paths)

        return change

    before, raised = contents(folders[1]), []
    for name in ("replace", "unlink"):
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))
    with pytest.raises(type(fault)):
        publish(*folders, UNEDITED)
    assert contents(folders[1]) == before


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_ctrl_c_that_python_drops_while_printing_still_stops_the_build(desk, monkeypatch):
    from valuation_core.outputs.pdf import printing

    class Font:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    def print_pdf(*_):
        Font()
        return printing.Printed(b"%PDF", 1, [])

    monkeypatch.setattr(printing, "print_pdf", print_pdf)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            build_year(desk)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert not desk.folder.exists()
