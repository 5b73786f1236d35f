"""The unit of a column in a table that goes with a study: from --role, its heading, or the title and footnotes."""

import re
from typing import NamedTuple

from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError, Question
from pmpxl.records import units, words
from pmpxl.records.companions import asking, roles
from pmpxl.records.companions.planning import Plan
from pmpxl.records.companions.roles import ROLES


class Unit(NamedTuple):
    """A unit, by which a number becomes mm, hours, km2, a fraction or degrees Celsius. Winds keep their own.

    A depth's `family` is "mm" or "in", and a rate has the hours in its unit of time.
    """

    name: str
    factor: float = 1
    offset: float = 0
    family: str = ""
    per_hours: float | None = None


PERCENT, FRACTION, PROPORTION = Unit("percent", 0.01), Unit("fraction"), Unit("proportion")
OFFERED = {
    "depth": (*units.DEPTHS, "mm/h", "in/h"),
    "duration": ("hours", "minutes", "days"),
    "area": (*units.AREAS, "1000 km2"),
    "share": ("percent", "fraction", "proportion"),
    "temperature": ("C", "F", "K"),
    "speed": ("m/s", "km/h", "mph", "knots"),
    "angle": ("degrees",),
    "period": ("years", "percent", "fraction"),
}
# What a title must have for its unit to be taken as that of a quantity, beside the role's own name.
_UNMISTAKABLE = {
    "area": r"\b(areas?|km 2|mi 2|sq|square|acres|hectares)\b",
    "duration": r"\bdurations?\b",
    "temperature": r"\b(dew ?points?|temperatures?|fahrenheit)\b",
    "speed": r"\b(winds?|mph|knots)\b",
    "share": r"\bweights\b",
}
_OF_A_POSITION = re.compile(r"[°º]? ?([nsew]|north|south|east|west)|(wgs|nad|gda|etrs|epsg|dec|deg|d ?m\b).*", re.I)


def _depth(text: str, is_heading: bool) -> Unit | None:
    if not (name := units.depth_unit(text, is_heading=is_heading)):
        return None
    (family, factor), per_hours = units.DEPTHS[name], units.hours_of_rate(text)
    per = "" if not per_hours else "/h" if per_hours == 1 else f"/{per_hours:g} h"
    return Unit(name + per, factor * MM_PER_UNIT[family], 0, family, per_hours)


def _area(text: str) -> Unit | None:
    thousands = 1000 if re.search(r"\(1000 km2\)", text) else 1
    factor = units.km2_per_unit(text)
    name = next((name for name, each in units.AREAS.items() if each == factor), "")
    return Unit(f"1000 {name}" if thousands > 1 else name, factor * thousands) if factor else None


def _temperature(text: str) -> Unit | None:
    if offset := units.celsius(0, text):
        return Unit("F" if units.is_fahrenheit(text) else "K", units.celsius(1, text) - offset, offset)
    return Unit("C") if re.search(r"\b(c|degc|oc|celsius|centigrade)\b", words.plain(text)) else None


def named_in(text: str, quantity: str, *, is_heading: bool = True) -> Unit | None:
    """Find the unit of a quantity that a heading or a title names."""
    plain = words.plain(text)
    match quantity:
        case "depth":
            return _depth(text, is_heading)
        case "duration":
            hours = units.hours_per_unit(" ".join(units.in_brackets(text))) or units.hours_per_unit(text)
            return Unit({1.0: "hours", 24.0: "days"}.get(hours, "minutes"), hours) if hours else None
        case "area":
            return _area(text)
        case "temperature":
            return _temperature(text)
        case "speed":
            return Unit(name) if (name := units.speed_unit(text)) else None
        case "share" | "period":
            if quantity == "period" and re.search(r"\b(years?|yrs?)\b|\b1 in\b|^1 [a-z]$", plain):
                return Unit("years")
            return (
                PERCENT
                if units.is_percent(text)
                else next((u for u in (FRACTION, PROPORTION) if u.name in plain), None)
            )
        case _:
            return Unit("degrees") if quantity == "angle" and "deg" in plain else None


def alone(text: str, quantity: str) -> Unit | None:
    """Read a text that should be a unit of that quantity and nothing else, as after a number in a cell."""
    if text in OFFERED.get(quantity, ()) or (units.quantity(text) or "").replace("rate", "depth") == quantity:
        return named_in(f"({text})", quantity)
    is_short = (quantity, text.casefold()) in (("duration", "m"), ("period", "%"), ("area", "1000 km2"))
    return named_in(f"({text})", quantity) if is_short else None


def which_unit(plan: Plan, role: str, columns: list[int], doubt: str) -> Question:
    """Ask for the unit of the columns that have a role."""
    answers = (
        asking.answer(f"In {name}", plan.prefix, dict.fromkeys(columns, f"{roles.spelt(role)} ({name})"))
        for name in OFFERED[ROLES[role].quantity]
    )
    return asking.ask(plan, doubt, answers)


def _without_remarks(plan: Plan, heading: str, quantity: str) -> str:
    """Drop what a heading has in brackets that is no unit, such as a duration, a return period or a datum."""
    if plan.spread and plan.spread.above:
        heading = heading.replace(plan.spread.above, "")

    def is_remark(text: str) -> bool:
        if quantity == "angle":
            return bool(_OF_A_POSITION.fullmatch(text))
        is_value = re.match(r"(T ?=? ?)?\d|PMP", text) and not units.depth_unit(f"({text})")
        return (bool(is_value) and quantity != "area") or (quantity == "temperature" and words.plain(text) == "deg")

    return re.sub(r"[(\[]([^()\[\]]*)[)\]]", lambda found: "" if is_remark(found[1].strip()) else found[0], heading)


def of_heading(plan: Plan, role: str, index: int) -> Unit | None:
    """Find a column's unit in its --role or its heading. One in brackets that is not known is a question."""
    quantity, table = ROLES[role].quantity, plan.block.table
    if index in plan.given and (typed := plan.given[index].unit):
        if unit := alone(typed, quantity):
            return unit
        offered = ", ".join(OFFERED.get(quantity, ("none",)))
        raise PmpxlError(f'--role gives "{typed}" as the unit of the {roles.in_words(role)}. Use one of: {offered}.')
    if quantity not in OFFERED:
        return None
    heading = _without_remarks(plan, table.headings[index], quantity)
    unit = named_in(heading, quantity)
    unknown = quantity != "period" and units.unknown_unit(heading, quantity)
    if unknown and not (unit and (quantity in ("share", "temperature") or unit.name == "1000 km2")):
        columns = plan.fitting[role] if plan.spread and index in plan.spread.headings else [index]
        doubt = (
            f'{table.grid.place}: "{unknown}" is no known unit of {asking.shown(plan.block, index)}. Which is it in?'
        )
        raise which_unit(plan, role, columns, doubt)
    return unit


def of_title(plan: Plan, role: str, columns: list[int]) -> Unit | None:
    """Find a role's unit in the title and the footnotes. Where they name several, ask."""
    quantity, clauses = ROLES[role].quantity, plan.block.clauses
    if quantity == "depth":
        clauses = [each for each in clauses if not re.search(r"\b(elev|alti|height|snow)", words.plain(each))]
    else:
        clauses = [each for each in clauses if re.search(_UNMISTAKABLE.get(quantity, "(?!)"), words.plain(each))]
        clauses = [each for each in clauses if not re.search(r"(?<![a-z^])\d", each.casefold())]  # "Area: 40 km2"
    found = {unit for each in clauses if (unit := named_in(each, quantity, is_heading=False))}
    if len(found) > 1 and columns:
        said = ", ".join(sorted(unit.name for unit in found))
        doubt = f"{plan.block.table.grid.place} speaks of {said}. Which is {asking.shown(plan.block, columns[0])} in?"
        raise which_unit(plan, role, columns, doubt)
    return found.pop() if len(found) == 1 else None
