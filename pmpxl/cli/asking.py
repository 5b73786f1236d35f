"""Putting the reader's questions to someone at a terminal."""

import sys
from collections.abc import Callable

import typer

from pmpxl.actions.asking import settle
from pmpxl.errors import Answer, Question, in_quotes
from pmpxl.records.options import Options


def _is_attended() -> bool:
    return all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stderr))


def _choose(doubt: str, answers: list[str]) -> int:
    """Put a question at the terminal, and return the index of the answer chosen. With none, the command stops."""
    print(doubt, file=sys.stderr)
    numbers = [str(index + 1) for index in range(len(answers))]
    for number, answer in zip(numbers, answers, strict=True):
        print(f"  {number}. {answer}", file=sys.stderr)
    while True:
        print("Type a number, or just Enter to stop: ", end="", file=sys.stderr, flush=True)
        if not (typed := sys.stdin.readline().strip()):
            raise typer.Exit(1)
        if typed in numbers:
            return numbers.index(typed)


def with_answers(run: Callable[[Options], None], options: Options) -> None:
    """Run a command, and run it again after each question is answered.

    Away from a terminal, a question is a refusal.
    """
    answers: list[Answer] = []
    while True:
        try:
            run(options)
            break
        except Question as question:
            if not _is_attended():
                raise
            answers.append(settle(question, _choose))
            options = options.answered(answers[-1].flags)
    if answers:
        typed = ["pmpxl", *map(in_quotes, sys.argv[1:]), *(answer.typed for answer in answers if answer.flags)]
        print(f"To skip these questions next time: {' '.join(typed)}", file=sys.stderr)
