"""The engine turns any exception inside one of our functions, even Ctrl-C, into an error that IFERROR would hide."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from pmpxl.errors import PmpxlError
from pmpxl.hosts.headless import values


class Guard:
    """Keeps what the engine would swallow, and raises it when the engine returns."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._failure: BaseException | None = None

    def call(self, name: str, function: Callable[..., Any], *cells: Any) -> Any:
        """Call a function for the engine, and keep any exception that it raises.

        After a failure nothing more is computed, so that the engine returns soon.
        """
        if self._failure is None:
            try:
                return function(*cells)
            except Exception as error:
                self._failure = self._failure or PmpxlError(
                    f"{self._label} cannot be computed: {name} failed unexpectedly ({error!r}). This is a fault in "
                    "pmpxl. Report it, with the workbook."
                )
            except BaseException as stop:
                self._failure = stop
        return values.error("#VALUE!")

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Watch a run of the engine, and raise any failure when it ends.

        Ctrl-C is noted in its handler too: Python may raise it on entering `call`, before the `try`.
        """
        handler = signal.getsignal(signal.SIGINT) if threading.current_thread() is threading.main_thread() else None

        def note(number: int, frame: FrameType | None) -> None:
            assert callable(handler)
            try:
                handler(number, frame)
            except BaseException as stop:
                self._failure = stop
                raise

        try:
            if callable(handler):
                signal.signal(signal.SIGINT, note)
            yield
        finally:
            if callable(handler):
                signal.signal(signal.SIGINT, handler)
            if self._failure is not None:
                raise self._failure
