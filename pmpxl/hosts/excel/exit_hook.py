"""Loading xlwings without the hook that it runs when Python exits.

On Windows that hook force-kills every Excel in which it finds no workbook window, such as one that is starting or
that another program drives. On a Mac it runs a macro in every Excel.
"""

import atexit
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any

_HOOKED_MODULES = ("xlwings._xlwindows", "xlwings._xlmac")


def load_xlwings(module: str = "xlwings") -> ModuleType:
    """Import xlwings without its exit hook.

    The hook is never registered, so an import that fails halfway cannot leave it behind.
    """
    register = atexit.register

    def register_others(hook: Callable[..., Any], /, *arguments: Any, **named: Any) -> Callable[..., Any]:
        return hook if getattr(hook, "__module__", "") in _HOOKED_MODULES else register(hook, *arguments, **named)

    atexit.register = register_others
    try:
        return import_module(module)
    finally:
        atexit.register = register
