"""The extension's end of the line to the worker.

This runs in LibreOffice's Python, whatever its version, so it uses the standard library alone.
"""

from __future__ import annotations

import contextlib
import json
import queue
import subprocess
import threading
import time
from typing import Any

from pmpxl_conversation import start_python

_START_SECONDS = 30.0


class Unavailable(Exception):
    """Raised when the worker gives no answer."""


class _Died(Exception):
    pass


class Client:
    """Starts the worker when it is first needed, again if it dies, and stops it if it hangs."""

    def __init__(self, python: str, timeout: float) -> None:
        self._python, self._timeout = python, timeout
        self._process: subprocess.Popen[bytes] | None = None
        self._requests: queue.Queue[bytes | None] = queue.Queue()
        self._replies: queue.Queue[bytes] = queue.Queue()
        self._lock = threading.Lock()
        self._hangs = 0
        self._resting_until = 0.0
        self.calls = 0

    def ask(self, name: str, arguments: Any) -> Any:
        with self._lock:
            self.calls += 1
            if time.monotonic() < self._resting_until:
                raise Unavailable("pmpxl's Python keeps hanging. Wait a minute and recalculate.")
            request = json.dumps([name, arguments]).encode("ascii") + b"\n"
            for _ in range(2):
                with contextlib.suppress(_Died):
                    if self._process is None:
                        self._start()
                    self._requests.put(request)
                    reply = self._reply(self._timeout)
                    self._hangs = 0
                    return reply
            raise Unavailable("pmpxl's Python stops without answering.")

    def _start(self) -> None:
        try:
            self._process = start_python(self._python, "pmpxl.hosts.libreoffice.worker")
        except OSError as error:
            raise Unavailable(f"{self._python} cannot be started ({error.strerror}).") from None
        self._requests, self._replies = queue.Queue(), queue.Queue()
        threading.Thread(target=_converse, args=(self._process, self._requests, self._replies), daemon=True).start()
        self._reply(max(self._timeout, _START_SECONDS), starting=True)

    def _reply(self, seconds: float, starting: bool = False) -> Any:
        try:
            line = self._replies.get(timeout=seconds)
        except queue.Empty:
            self.stop()
            self._hangs += 2 if starting else 1
            if self._hangs > 1:  # or a sheet of a hundred formulas would wait a hundred times
                self._resting_until = time.monotonic() + 60
            raise Unavailable(f"pmpxl's Python gave no answer in {seconds:g} seconds, and was stopped.") from None
        try:
            return json.loads(line)
        except ValueError:
            self.stop()
            raise _Died from None

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()
            self._requests.put(None)
            self._process = None


def _converse(
    process: subprocess.Popen[bytes], requests: queue.Queue[bytes | None], replies: queue.Queue[bytes]
) -> None:
    """Pass requests to the worker, and its replies back.

    Writing can block as well as reading, so both are done here, off the window's thread.
    """
    assert process.stdin and process.stdout
    with contextlib.suppress(OSError), process.stdin, process.stdout:
        replies.put(process.stdout.readline())
        for request in iter(requests.get, None):
            process.stdin.write(request)
            process.stdin.flush()
            replies.put(process.stdout.readline())
    replies.put(b"")
