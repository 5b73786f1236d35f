"""What the ribbon's VBA calls in xlwings' server. The add-in has no worksheet function that reaches this module."""

import sys

from pmpxl.hosts.conversation import Click, Conversation
from pmpxl.hosts.excel.exit_hook import load_xlwings

_xlwings = load_xlwings()
_current: list[Conversation] = []  # one at most


def _finish() -> bool:
    while _current:
        _current.pop().close()
    return True


# No annotations reach xlwings, which would take them for converters. It hands empty text over as None.
finish = _xlwings.func(lambda: _finish())
start = _xlwings.func(lambda command, book, sheet, cell, selection=None: _start(command, book, sheet, cell, selection))
advance = _xlwings.func(lambda reply: list(_current[0].advance(reply or "")))


def _start(*click: str | None) -> bool:
    _finish()
    _current.append(Conversation(sys.executable, Click("excel", *(each or "" for each in click))))
    return True
