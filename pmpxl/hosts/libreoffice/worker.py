"""Computes calls for the extension: a line of JSON in, a line of JSON out, until the input closes."""

import json
import sys

from pmpxl.functions import call
from pmpxl.functions.machinery.cells import CellError


def answer(request: bytes) -> bytes:
    """Answer a request, [name, [arguments]], with rows of cells, in which an error is {"error": code}."""
    name, arguments = json.loads(request)
    rows = [
        [{"error": cell.code} if isinstance(cell, CellError) else cell for cell in row]
        for row in call(name, *arguments)
    ]
    return json.dumps(rows).encode("ascii") + b"\n"


def main() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not pass for a reply
    replies.write(b'"ready"\n')
    replies.flush()
    for request in sys.stdin.buffer:
        replies.write(answer(request))
        replies.flush()


if __name__ == "__main__":
    main()
