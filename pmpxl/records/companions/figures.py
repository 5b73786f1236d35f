"""The cells of a table that goes with a study, read as numbers with their units."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from pmpxl.errors import PmpxlError
from pmpxl.records import units, words
from pmpxl.records.companions import asking, measures, roles
from pmpxl.records.companions.measures import Unit
from pmpxl.records.companions.planning import Plan
from pmpxl.records.companions.roles import ROLES
from pmpxl.records.layouts import dates, values
from pmpxl.records.sources.opening import tidy

Figure = tuple[float, Unit | None]  # a number, and the unit that its own cell gives

_DOUBTFUL = re.compile(r"[1-9]\d{0,2}([,.])\d{3}")
_PERIOD = re.compile(
    r"(1 ?(?:in|:|/) ?)?(?:(\d{1,3}(?:[,. ]000)+)|(\d*[.,]?\d+(?:e-\d+)?)) ?-?"
    r"(%|ey|y|yrs?|years?|a|ans|a[nñ]os|jahre|tahun)?(?: (?:aep|ari))?"
)
_CURES = {
    "depth": "Give one depth that is not negative, in mm or inches.",
    "duration": 'Write it as "24 h", "30 min" or "3 days".',
    "area": 'Give it in km2 or mi2, or write "point".',
    "period": 'Write it in years, or as "1 in 100", "1%" or "PMP".',
    "angle": "Give degrees, such as -105.27, 105.27 W or 105°16' W. Latitudes run from -90 to 90: are the two swapped?",
    "share": "Write it as 0.25 or 25%.",
    "month": "Give its name, or a number from 1 to 12.",
}


def unreadable(place: str, role: str, cell: str) -> PmpxlError:
    """Make the refusal of one cell."""
    name = roles.in_words(role)
    fault = f'the {name} "{cell[:40]}" cannot be read' if cell else f"the {name} is missing"
    return PmpxlError(f"{place}: {fault}. {_CURES.get(ROLES[role].quantity, 'Give one number.')}")


@dataclass
class Reader:
    """Reads the cells of one table, whose numbers together show which mark is the decimal one."""

    plan: Plan

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that can only be decimal ones in some number of the table."""
        table, found = self.plan.block.table, self.plan.fitting
        columns = [at for role in found if ROLES[role].quantity not in (*roles.LABELS, "period") for at in found[role]]
        figures = (units.figure_and_unit(cell) for index in columns for cell in table.column(index))
        sure = (each[0] for each in figures if each and not _DOUBTFUL.fullmatch(each[0]))
        return {mark[1] for text in sure if (mark := re.search(r"([.,])\d+$", text)) and text.count(mark[1]) == 1}

    def _number(self, text: str, role: str, index: int | None, place: str) -> float | None:
        """Read a number, and ask about one such as 1,250 whose mark could be of decimals or of thousands."""
        text = text.replace(" ", "") if re.fullmatch(r"\d{1,3}( \d{3})+([.,]\d+)?", text) else text
        if re.fullmatch(r"\d{1,3}([.,])\d{3}(\1\d{3})+", text) or (index is None and re.fullmatch(r"\d+,000", text)):
            return float(re.sub(r"\D", "", text))
        if not (doubtful := _DOUBTFUL.fullmatch(text)):
            return values.number(text)
        mark, plan = doubtful[1], self.plan
        if index in plan.given and (decimal := plan.given[index].decimal):
            return values.number(text if decimal == mark else text.replace(mark, ""))
        is_usual = mark == "." and not self._decimal_marks and plan.block.table.grid.separator != ";"
        if self._decimal_marks == {mark} or is_usual:
            return values.number(text)
        doubt = f'{place}: in "{text}", "{mark}" could mark decimals or thousands.'
        if index is None:
            raise PmpxlError(f"{doubt} Write the number without a thousands separator.")
        answers = (
            asking.answer("Decimals" if each == mark else "Thousands", plan.prefix, {index: spelling})
            for each, name in ((",", "comma"), (".", "point"))
            for spelling in [f"{roles.spelt(role)} (decimal {name})"]
        )
        raise asking.ask(plan, f"{doubt} Which is it?", answers)

    def _measured(self, cell: str, role: str, index: int | None, place: str) -> Figure | None:
        quantity = ROLES[role].quantity
        if clock := quantity == "duration" and re.fullmatch(r"(\d+):([0-5]\d)(:00)?", cell):
            return int(clock[1]) + int(clock[2]) / 60, Unit("hours")
        if cell.endswith("-"):
            return None
        if not (split := units.figure_and_unit(cell)):
            if hours := quantity == "duration" and units.hours_in(cell, in_words=True):
                return hours, Unit("hours")
            is_nothing = words.plain(cell) in {"area": ("point",), "depth": ("t", "tr", "trace")}.get(quantity, ())
            return (0.0, Unit("km2") if quantity == "area" else None) if is_nothing else None
        number, own = self._number(split[0], role, index, place), split[1].strip("()[]°º ")
        unit = measures.alone(own, quantity) if own else None
        if number is None or (own and not unit) or (number < 0 and quantity != "temperature"):
            return None
        return (number, unit) if math.isfinite(number) and (number or quantity != "duration") else None

    def figure(self, cell: str, role: str, index: int | None, place: str) -> Figure | None:
        """Read one cell of the column `index`, or a heading if that is None. A blank gives None."""
        if roles.is_blank(cell := tidy(cell)):
            return None
        quantity = ROLES[role].quantity
        heading = "" if index is None else self.plan.block.table.headings[index]
        plain: dict[str, Callable[[str], float | None]] = {
            "angle": lambda text: units.degrees(text, role, re.sub(r"[(\[](?i:wgs|nad|gda|dec).*", "", heading)),
            "year": lambda text: dates.year_of(text) or None,
            "month": lambda text: words.month_number(text.partition("(")[0]),
        }
        if quantity in plain:
            found: Figure | None = None if (number := plain[quantity](roles.in_full(cell))) is None else (number, None)
        else:
            found = period(cell) if quantity == "period" else self._measured(cell, role, index, place)
        if found is None:
            raise unreadable(place, role, cell)
        return found


def period(cell: str) -> Figure | None:
    """Read a return period, which is infinite for a PMP, or a probability."""
    if roles.PMP.search(words.plain(cell)):
        return math.inf, Unit("years")
    if not (found := _PERIOD.fullmatch(cell.casefold().lstrip("'"))):
        return None
    one_in, grouped, plain, unit = found.groups()
    number = float(re.sub(r"\D", "", grouped) if grouped else plain.replace(",", "."))
    if not number or (grouped and (unit == "%" or re.fullmatch(r"\d+\.000", grouped))):
        return None
    if unit == "ey":  # exceedances a year
        return -1 / math.expm1(-number), Unit("years")
    return number, measures.PERCENT if unit == "%" else Unit("years") if one_in or unit else None
