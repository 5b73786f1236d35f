"""Settling one of the reader's questions, in the same way at a terminal and in the menu."""

from collections.abc import Callable

from pmpxl.errors import Answer, Question

BY_HAND = "None of these: let me say what each one holds"

# Shows a doubt and the words of its answers, and returns the index of the one chosen.
Chooser = Callable[[str, list[str]], int]


def settle(question: Question, choose: Chooser) -> Answer:
    """Put a question to the user, and return the answer chosen.

    If the user chooses to set the roles by hand, each column or sheet is asked about in turn.
    """
    offered = [answer.words for answer in question.answers]
    chosen = choose(question.doubt, [*offered, BY_HAND] if question.by_hand else offered)
    if not question.by_hand or chosen < len(offered):
        return question.answers[chosen]
    roles = [settle(each, choose) for each in question.by_hand.questions]
    return Answer(BY_HAND, tuple(flag for role in roles for flag in role.flags))
