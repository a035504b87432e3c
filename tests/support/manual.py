"""Follows the manual's chapters as a reader would.

A code block's language says what the reader does with it, and any word after that names a file.
A `console` block is not followed, since it installs, waits for a person or needs a reviewer's file.
"""

import json
import re
import shlex
import subprocess
from pathlib import Path

import nbformat

from valuation_core.errors import Problems
from valuation_core.files.yaml.editing import YamlText
from valuation_core.files.yaml.placeholders import walk
from valuation_core.files.yaml.tree import parse

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted(ROOT.glob("docs/season/*.md"))
NEW_CELL = {"markdown": nbformat.v4.new_markdown_cell, "python": nbformat.v4.new_code_cell}


def blocks(page):
    """The language, file name and text of each code block."""
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def follow_the_chapters(prepaid, home, leaving_out=()):
    """Gives the workspace. Every command must succeed, and print the text that follows it."""
    folder, said = home, ""
    for kind, name, body in (block for page in CHAPTERS for block in blocks(page)):
        if body.strip() in leaving_out:
            said = None
        elif kind == "sh":
            said = ""
            for line in body.splitlines():
                command, *words = shlex.split(line.replace("~", home.as_posix()))
                if command == "cd":
                    folder = Path(*words)
                else:
                    said += _run(prepaid, words, folder)
        elif kind == "text":
            assert said is None or " ".join(body.split()) in " ".join(said.split())
        elif kind == "csv":
            (folder / name).write_text(body, "utf-8")
        elif kind == "yaml":
            _change_params(folder / name, body)
        elif kind in NEW_CELL:
            _add_cell(folder / name, NEW_CELL[kind](body.strip()))
        else:
            assert kind == "console"
            if body.startswith("prepaid lab "):  # which drafts before it opens JupyterLab
                _run(prepaid, ["draft", *body.split()[2:]], folder)
    return folder


def _run(prepaid, words, folder):
    done = subprocess.run([prepaid, *words], cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def _change_params(path, changes):
    text = YamlText(path.read_text("utf-8"))
    for keys, node in walk(parse(changes, path.name, Problems())):
        if not isinstance(node.value, dict) and not any(map(str.isdigit, keys)):
            text.put(keys, json.dumps(node.value))
    path.write_text(text.text, "utf-8")


def _add_cell(path, cell):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(cell)
    nbformat.write(notebook, path)
