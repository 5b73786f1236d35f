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
start = _xlwings.func(lambda command, workbook, sheet, cell: _start(command, workbook or "", sheet or "", cell or ""))
advance = _xlwings.func(lambda reply: list(_current[0].advance(reply or "")))


def _start(*click: str) -> bool:
    _finish()
    _current.append(Conversation(sys.executable, Click("excel", *click)))
    return True
