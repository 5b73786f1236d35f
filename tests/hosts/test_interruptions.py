"""The engine turns any exception in our functions into a cell error. None may be lost that way."""

import _thread
import signal
from functools import partial

import pytest
import xlsxwriter

from pmpxl.hosts import headless
from tests.support.helpers import CENTRAL_PARK, ROOT

STUDY = ROOT / "workbooks" / "central_park.xlsx"


@pytest.fixture(autouse=True)
def usual_handler():
    """A process started in the background ignores Ctrl-C."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


@pytest.fixture
def book(tmp_path):
    def write(formula):
        with xlsxwriter.Workbook(tmp_path / "in.xlsx") as made:
            made.add_worksheet().write_formula("A1", formula)
        return tmp_path / "in.xlsx"

    return write


def on_call(monkeypatch, number, happen):
    """Something happens inside that call of a pmpxl function. Gives the list of calls made."""
    calls, real = [], headless.call

    def call(name, *cells):
        calls.append(name)
        if len(calls) == number:
            happen()
        return real(name, *cells)

    monkeypatch.setattr(headless, "call", call)
    return calls


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize(
    ("command", "source", "output"),
    [
        ("recalc", STUDY, "out.xlsx"),
        ("study", CENTRAL_PARK, "out.xlsx"),
        ("report", STUDY, "out.docx"),
        ("storm", STUDY, "out.csv"),
    ],
)
def test_ctrl_c_stops_a_command_and_writes_nothing(pmpxl, folder, monkeypatch, command, source, output):
    calls = on_call(monkeypatch, 3, ctrl_c)
    assert pmpxl(command, source, "-o", folder / output, fails=True).status == 130
    assert list(folder.iterdir()) == [] and len(calls) == 3


def test_ctrl_c_while_the_engine_itself_is_working(pmpxl, folder, monkeypatch, book):
    """The signal is left pending with no Python running, so it is raised on entering the next of our functions."""
    register = headless.Calculation._register

    def with_interrupter(self, name, function):
        register(self, name, function)
        if name == "PMPXL_KEEP":
            self._engine.register_function("INTERRUPT", partial(_thread.interrupt_main))

    monkeypatch.setattr(headless.Calculation, "_register", with_interrupter)
    source = book("=IFERROR(GUMBEL_QUANTILE(100,40,12,INTERRUPT()),0)")
    assert pmpxl("recalc", source, "-o", folder / "out.xlsx", fails=True).status == 130
    assert list(folder.iterdir()) == []


def test_ctrl_c_while_an_error_is_being_explained(pmpxl, folder, monkeypatch, book):
    on_call(monkeypatch, 2, ctrl_c)
    assert pmpxl("recalc", book("=GUMBEL_QUANTILE(0.5,40,12)"), "-o", folder / "out.xlsx", fails=True).status == 130
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("error", [IndexError("planted"), MemoryError()])
def test_an_unexpected_exception_is_not_hidden_by_iferror(pmpxl, folder, monkeypatch, book, error):
    def fail():
        raise error

    on_call(monkeypatch, 1, fail)
    run = pmpxl("recalc", book("=IFERROR(GUMBEL_QUANTILE(100,40,12),0)"), "-o", folder / "out.xlsx", fails=True)
    assert run.status == 1 and f"GUMBEL_QUANTILE failed unexpectedly ({error!r})" in run.err
    assert list(folder.iterdir()) == []
