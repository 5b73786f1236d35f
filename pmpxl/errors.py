"""The refusals that a user may see. Each message names the place, the cause and the cure."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_MOST_SHOWN = 60


class PmpxlError(Exception):
    """Something that the user can put right."""


class Answer(NamedTuple):
    """One way to settle a doubt: its words, and the reading flags that mean it, as in ("--dash", "dry")."""

    words: str
    flags: tuple[str, ...]

    @classmethod
    def of(cls, words: str, **flags: object) -> "Answer":
        pairs = ((f"--{name.replace('_', '-')}", str(value)) for name, value in flags.items())
        return cls(words, tuple(each for pair in pairs for each in pair))

    @property
    def typed(self) -> str:
        """The flags as they are typed. "=" keeps a value such as -7 from being taken for a flag."""
        pairs = zip(self.flags[::2], self.flags[1::2], strict=True)
        return " ".join(f"{flag}{'=' if value.startswith('-') else ' '}{in_quotes(value)}" for flag, value in pairs)


def in_quotes(argument: str) -> str:
    """Put double quotes around an argument that needs them. They work in every usual shell."""
    return argument if re.fullmatch(r"[\w./:=,+\\-]+", argument) else '"' + argument.replace('"', '\\"') + '"'


class ByHand(NamedTuple):
    """The last way out of a doubt about columns or sheets: to say what each of them holds.

    Each of the `questions` is about one column or sheet. They are put in turn, and all their answers' flags are used
    together. `advice` says how to give those flags on a command line.
    """

    questions: tuple["Question", ...]
    advice: str


class Question(PmpxlError):
    """A doubt that only the user can settle. Read the files again with the flags of one of its `answers`."""

    def __init__(self, doubt: str, answers: Iterable[Answer], by_hand: ByHand | None = None) -> None:
        self.doubt, self.answers, self.by_hand = doubt, tuple(answers), by_hand
        shown = [f"  {answer.words}: {answer.typed}" for answer in self.answers[:_MOST_SHOWN]]
        if len(self.answers) > _MOST_SHOWN:
            shown.append(f"  And {len(self.answers) - _MOST_SHOWN:,} more like these.")
        if by_hand:
            shown.append(f"  Or set each role by hand: {by_hand.advice}")
        super().__init__("\n".join([doubt, *shown]))


class WrongKind(PmpxlError):
    """A wrong kind of input: #VALUE! in a cell."""


class OutOfRange(PmpxlError):
    """A value out of range, or a fit that does not exist: #NUM! in a cell."""
