"""Columns that are headed by the values of a role: durations, return periods, areas or months."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from pmpxl.records import units, words
from pmpxl.records.companions import roles
from pmpxl.records.companions.blocks import Block
from pmpxl.records.layouts import values

_NUMBER = r"\d+(?:[,. ]000)+|\d*[.,]?\d+"
_PERIOD = re.compile(
    rf"\b1 ?(?:in|:|/) ?(?:{_NUMBER})|(?:{_NUMBER})[ _-]?(?:%|(?:y|yrs?|years?|a|ans|a[nñ]os|jahre|tahun|ey)(?![a-z]))"
    rf"|\b(?:t|tr|rp|ari)[ =_]*(?P<years>{_NUMBER})|(?<![a-z])pmp(?![a-z])",
    re.I,
)
_AREA = re.compile(rf"(?:{_NUMBER})[ -]?(?:km|mi|sq|square|ha|hect|ac)[^()\[\]]*|^point\b", re.I)


@dataclass
class Spread:
    """The columns that hold a value each of one role.

    Attributes:
        role: What their headings are values of.
        headings: Each column's value, as a cell of that role would give it.
        above: What the table says of bare numbers, such as "Return period (years)".
        is_doubtful: Whether they are bare numbers of which the table says nothing.
    """

    role: str
    headings: dict[int, str]
    above: str = ""
    is_doubtful: bool = False


def names_only_a_duration(heading: str) -> bool:
    """Whether a heading is such as "24 h" or "Two-day", which can only be of depths."""
    return bool(units.hours_in(heading, bare_m=False)) and len(words.plain(heading.partition("(")[0]).split()) <= 3


def value_in(heading: str, role: str) -> str:
    """Return the value of a role that a heading names with its unit, or an empty text."""
    if role == "month":
        return heading if not heading.isdecimal() and words.month_number(heading.partition("(")[0]) else ""
    if role == "duration":
        hours = units.hours_in(re.sub(r"/\s*\d+", "/", heading), bare_m=bool(re.fullmatch(r"\d+m", heading)))
        return f"{hours * 60:.10g} min" if hours else ""
    if role == "area":
        found = _AREA.search(heading)
        return found[0].strip() if found and not value_in(heading, "duration") else ""
    found = _PERIOD.search(heading)
    return "" if not found else f"{found['years']} years" if found["years"] else found[0].replace("_", " ")


def _named(block: Block, columns: list[int], role: str, given: dict[int, str]) -> Spread | None:
    """Find the columns whose headings each name another value of a role."""
    found = {index: text for index in columns if (text := value_in(given.get(index) or block.lowest[index], role))}
    is_enough = len(found) > 1 or bool(found.keys() & given.keys())
    return Spread(role, found) if is_enough and len(set(found.values())) == len(found) else None


def _number(text: str) -> float:
    """Read the number that starts a heading or a cell, in which three zeros after a mark are thousands."""
    found = units.figure_and_unit(re.sub(r"[,. ](?=000\b)", "", text))
    return (values.number(found[0]) if found else None) or 0


def _rises(block: Block, headings: dict[int, str]) -> bool:
    """Whether the depths of the first row grow with the numbers that head them, as they do with a return period."""
    pairs = sorted(
        (_number(text), _number(block.sample(index)[0])) for index, text in headings.items() if text != "PMP"
    )
    return all(before[1] < after[1] for before, after in pairwise(pairs)) and all(each >= 1 for each, _ in pairs)


def _bare(block: Block, columns: list[int], possible: list[str]) -> Spread | None:
    """Find the columns that are headed by bare numbers, and learn from the title or the notes what those are."""
    stripped = {index: block.lowest[index].partition("(")[0].strip() for index in columns}
    found = {index: text for index, text in stripped.items() if re.fullmatch(rf"{_NUMBER}|PMP", text)}
    if len(found) < 2 or not possible:
        return None
    first = next(iter(found))
    over = block.table.headings[first].rpartition(f"({found[first]}")[0]
    for said in (over, *reversed(re.split(r"[\n\t]", block.table.preamble)), *block.clauses):
        part = re.sub(r"(?i).*\b(?:by|for|against)\b", "", said).strip()
        named = [role for role in possible if roles.proposes(re.sub(r"(?i)(duration|area)s\b", r"\1", part), role)]
        if len(named) == 1:
            return Spread(named[0], found, part)
    is_a_count = all(after - before == 1 for before, after in pairwise(map(_number, found.values())))
    has_depths = any(roles.proposes(block.table.headings[index], "depth") for index in columns if index not in found)
    if is_a_count or has_depths:
        return None
    return Spread(possible[0], found, is_doubtful=possible[0] != "return_period" or not _rises(block, found))


def meanings(spread: Spread, possible: Collection[str]) -> dict[str, dict[int, str]]:
    """List what bare numbers could be, each with the headings that would say so."""
    numbers = {index: _number(text) for index, text in spread.headings.items()}
    largest = max(numbers.values())
    choices = [
        ("return_period", "Return periods, in years", " years", 1),
        *([("return_period", "Annual exceedance probabilities, in percent", "%", 1)] if largest < 100 else []),
        *([("return_period", "Annual exceedance probabilities, as fractions", "%", 100)] if largest < 1 else []),
        *[("duration", f"Durations, in {unit}", f" {unit}", 1) for unit in ("hours", "minutes", "days")],
        *[("area", f"Areas, in {unit}", f" {unit}", 1) for unit in ("km2", "mi2")],
    ]
    return {
        said: {index: f"{each * scale:g}{unit}" if each else "PMP" for index, each in numbers.items()}
        for role, said, unit, scale in choices
        if role in possible
    }


def find(kind: str, block: Block, columns: list[int], given: dict[int, str], taken: Collection[str]) -> Spread | None:
    """Find among `columns` those that run through the values of a role, for a table of that kind.

    `given` has the values that were set by hand, and `taken` the roles that were.
    """
    own, headings = roles.KINDS[kind], block.table.headings
    others = {"dew_point", "wind"} - {own.value}
    columns = [
        index
        for index in columns
        if roles.bear_out(block.sample(index), own.value)
        and not any(roles.proposes(headings[index], role) for role in others)
    ]
    plain = [each for each, lowest in zip(headings, block.lowest, strict=True) if not re.search(r"\d|PMP", lowest)]
    possible = [
        role
        for role in own.across
        if role not in taken and (kind == "storms" or not any(roles.proposes(each, role) for each in plain))
    ]
    named = (spread for role in possible if (spread := _named(block, columns, role, given)))
    return next(named, None) or (_bare(block, columns, possible) if own.value == "depth" else None)
