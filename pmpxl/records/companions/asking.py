"""The questions about a table that goes with a study. Every answer is a --role, and each can be set by hand."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, product

from pmpxl.errors import Answer, ByHand, Question, in_quotes
from pmpxl.records import plan as plans
from pmpxl.records.companions import roles
from pmpxl.records.companions.blocks import Block
from pmpxl.records.companions.planning import Plan
from pmpxl.records.companions.roles import KINDS, LABELS, ROLES

_MOST_GUESSES = 6


def shown(block: Block, index: int) -> str:
    """Name a column, with a few of its values."""
    return plans.with_values(block.table, index)


def answer(words: str, prefix: str, chosen: Mapping[int, str]) -> Answer:
    """Make the answer that gives each of the `chosen` columns its role, as --role spells it."""
    flags = (("--role", f"{prefix}{index + 1}={role}") for index, role in chosen.items())
    return Answer(words, tuple(each for pair in flags for each in pair))


def by_hand(block: Block, prefix: str, kinds: Iterable[str]) -> ByHand:
    """Ask what each column holds, among the roles of those kinds of table."""
    possible = list(dict.fromkeys(role for kind in kinds for role in KINDS[kind].roles))
    questions = []
    for index in range(len(block.lowest)):
        if any(cells := block.sample(index)):
            fitting = [role for role in possible if any(roles.fits(cell, role) for cell in cells if cell)]
            answers = [answer(f"The {roles.in_words(role)}", prefix, {index: roles.spelt(role)}) for role in fitting]
            answers.append(answer("Nothing that is needed", prefix, {index: "ignore"}))
            questions.append(Question(f"{block.table.grid.place}: what does {shown(block, index)} hold?", answers))
    advice = (
        f"give --role {in_quotes(prefix + 'COLUMN=ROLE')} for each column, by its heading or its number. The roles are "
        f"{', '.join(map(roles.spelt, possible))} and ignore. A unit may follow in brackets."
    )
    return ByHand(tuple(questions), advice)


def ask(plan: Plan, doubt: str, answers: Iterable[Answer]) -> Question:
    """Make a question about a table's columns, which ends with the way to set each role by hand."""
    return Question(doubt, answers, by_hand(plan.block, plan.prefix, [plan.kind]))


def which_column(plan: Plan, role: str, doubt: str, first: Sequence[int] = ()) -> Question:
    """Ask which column has a role. Every one whose cells could is offered, starting with those of `first`."""
    block, kind = plan.block, KINDS[plan.kind]
    others = [index for index in plan.free if roles.bear_out(block.sample(index), role)]
    answers = [answer(shown(block, index), plan.prefix, {index: roles.spelt(role)}) for index in (*first, *others)]
    if role == "latitude" and role in plan.unfit and (east := plan.fitting.get("longitude")):
        swapped = {east[0]: "latitude", plan.unfit[role][0]: "longitude"}
        answers += [answer("The two are swapped", plan.prefix, swapped)] * roles.bear_out(block.sample(east[0]), role)
    if role not in kind.marks + kind.needs and (headed := first or plan.unfit.get(role)):
        answers.append(answer(f"It has no {roles.in_words(role)}", plan.prefix, dict.fromkeys(headed, "ignore")))
    return ask(plan, doubt, answers)


def _guesses(block: Block, prefix: str, kind: str) -> list[Answer]:
    """List the ways in which the cells alone could make a table of that kind, if those are few."""
    needed = KINDS[kind].marks + KINDS[kind].needs
    columns = [index for index in range(len(block.lowest)) if any(block.sample(index))]

    def could_be(index: int, role: str) -> bool:
        cells = block.sample(index)
        if ROLES[role].quantity in LABELS:
            return index == columns[0] or not any(roles.bear_out(cells, each) for each in ("depth", "longitude"))
        return all(roles.fits(cell, role) for cell in cells if not roles.is_blank(cell))

    choices = [[index for index in columns[:12] if could_be(index, role)] for role in needed]
    ways = list(islice((way for way in product(*choices) if len(set(way)) == len(way)), _MOST_GUESSES + 1))
    if len(ways) > _MOST_GUESSES or len(columns) > 2 * len(needed) - 1 - (kind == "weights"):
        return []
    answers = []
    for way in ways:
        chosen = dict(sorted(zip(way, needed, strict=True)))
        said = ", ".join(f"{roles.in_words(role)} in {shown(block, index)}" for index, role in chosen.items())
        flags = {index: roles.spelt(role) for index, role in chosen.items()}
        answers.append(answer(f"{KINDS[kind].words.capitalize()}, with {said}", prefix, flags))
    return answers


def which_kind(block: Block, prefix: str, kinds: Sequence[str], doubt: str) -> Question:
    """Ask what a table is whose headings are not known."""
    guesses = [each for kind in kinds for each in _guesses(block, prefix, kind)]
    return Question(doubt, guesses, by_hand(block, prefix, kinds))
