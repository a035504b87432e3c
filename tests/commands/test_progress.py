"""What long work shows on a terminal, and elsewhere."""

import io
import logging
import re
import sys
import threading

import pytest

from valuation_core.commands.progress import progress
from valuation_core.outputs.html.formulas import formula_html
from valuation_core.progress import advanced, finished, reached, tracked


class Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


def shown_by(work, monkeypatch, stream, term="xterm"):
    monkeypatch.setenv("TERM", term)
    monkeypatch.setattr(sys, "stderr", stream)
    with progress() as announce:
        work(announce)
    return stream.getvalue()


def halfway(announce):
    announce("Reading [b]100%.csv")
    advanced(1, 2)


def test_a_terminal_shows_a_bar_and_takes_it_away(monkeypatch):
    shown = shown_by(halfway, monkeypatch, Terminal())
    assert re.search(r"━.* 50%.*Reading \[b\]100%\.csv", shown)
    assert shown.endswith("\x1b[2K")  # the line is erased


def test_a_step_of_unknown_length_shows_where_it_has_come_to(monkeypatch):
    def work(announce):
        announce("Printing")
        reached("page 12")

    assert "Printing: page 12" in shown_by(work, monkeypatch, Terminal())
    assert shown_by(work, monkeypatch, io.StringIO()) == "Printing\n"


@pytest.mark.parametrize(("stream", "term"), [(io.StringIO, "xterm"), (Terminal, "dumb")])
def test_elsewhere_each_step_is_a_plain_line(monkeypatch, stream, term):
    assert shown_by(halfway, monkeypatch, stream(), term) == "Reading [b]100%.csv\n"


def test_a_step_is_said_once_after_a_formula_has_been_set(monkeypatch):
    def work(announce):
        formula_html(r"\ddot{a} = \frac{1 - v^{21}}{d} \text{ AV fit}", "cell 4", displayed=True)
        announce("Printing")

    with monkeypatch.context() as patch:
        patch.setattr(logging.root, "handlers", [])  # as it is without pytest
        assert shown_by(work, patch, io.StringIO()) == "Printing\n"


def test_quick_work_shows_nothing_and_starts_no_thread(monkeypatch):
    threads = threading.active_count()

    def quick(_):
        assert list(tracked("ab")) == ["a", "b"]
        assert threading.active_count() <= threads

    assert shown_by(quick, monkeypatch, Terminal()) == ""


def test_an_outcome_replaces_the_bar_and_stays(monkeypatch):
    def work(announce):
        halfway(announce)
        finished("Up to date")

    assert shown_by(work, monkeypatch, Terminal()).endswith("\x1b[2KUp to date\n")


def test_results_still_go_to_standard_output(monkeypatch, capsys):
    shown_by(lambda announce: (halfway(announce), print("{}")), monkeypatch, Terminal())
    assert capsys.readouterr().out == "{}\n"
