"""The refusals that a user may see. Each message names the place, the cause and the cure."""

from collections.abc import Iterable


class PmpxlError(Exception):
    """Something that the user can put right."""


class Question(PmpxlError):
    """A doubt that only the user can settle: try again with the reading option `option` set to one of `answers`."""

    def __init__(self, message: str, option: str, answers: Iterable[str]) -> None:
        super().__init__(message)
        self.option, self.answers = option, tuple(answers)


class WrongKind(PmpxlError):
    """A wrong kind of input: #VALUE! in a cell."""


class OutOfRange(PmpxlError):
    """A value out of range, or a fit that does not exist: #NUM! in a cell."""
