"""A set of storms for finding the critical duration, each from recalculating the study with its own inputs."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import pairwise, product
from math import isclose
from operator import attrgetter
from typing import NamedTuple

from pmpxl.core.storms import patterns
from pmpxl.errors import PmpxlError
from pmpxl.hosts.recalc import split_setting
from pmpxl.records.record import listed
from pmpxl.reports.model_files import steps
from pmpxl.reports.model_files.storm import Delivery, Storm
from pmpxl.reports.study import Study
from pmpxl.studies.kit.saved_values import has_numbers, is_blank
from pmpxl.xlsx.workbook import Workbook

_DAY = 86400
_RARITY, _LENGTH = attrgetter("rarity"), attrgetter("length")
# Inputs that hold an areal factor for one duration, and what each is called.
_OWN_AREAL = {"in_own_areas": "table of areal factors", "in_area_factor": "areal factor"}


class Member(NamedTuple):
    """A storm with the two halves of its name, its shape in words, its warnings, and those about the storm itself."""

    storm: Storm
    rarity: str
    length: str
    shape: str
    warnings: list[str]
    storm_warnings: list[str]


class StormSet(NamedTuple):
    delivery: Delivery
    notes: list[str]
    warnings: list[str]


def _word(book: Workbook, *names: str) -> str:
    """Read the text of the first of these named cells that the study's format has."""
    return next((str(book.value(name) or "").strip() for name in names if name in book.names()), "")


def _basis(book: Workbook) -> str:
    return _word(book, "calc_storm_basis", "in_storm_basis")


def _is_pmp(book: Workbook) -> bool:
    return "PMP" in _basis(book).upper()


def _takes_intervals(book: Workbook) -> bool:
    return _word(book, "in_period_kind").casefold() == "recurrence interval"


def has_period(book: Workbook) -> bool:
    """Whether the study's storm follows a return period."""
    return "in_return_period" in book.names() and not _is_pmp(book)


def _rarity(book: Workbook) -> str:
    """The first half of a storm's name, such as 100yr or PMP."""
    period = book.value("in_return_period") if has_period(book) else None
    if not isinstance(period, float):
        return "PMP" if _is_pmp(book) else "Storm"
    return f"{period:.9g}yrARI" if _takes_intervals(book) else f"{period:.9g}yr"


def _refuse_clash(book: Workbook, settings: Sequence[str], flag: str, name: str) -> None:
    cell = book.locate(name)
    for target, _ in map(split_setting, settings):
        area = book.locate(target)
        if area.sheet == cell.sheet and (cell.top, cell.left) in area.positions():
            raise PmpxlError(f"{flag} and --set {target} both set {name}. Leave out one of them.")


def _check_periods(book: Workbook, periods: Sequence[float]) -> None:
    if "in_return_period" not in book.names():
        raise PmpxlError(
            f"{book.label} has no return period, since its storm is a PMP. Leave out --return-periods, or use a "
            "station, IDF or catchment study."
        )
    if _is_pmp(book):
        raise PmpxlError(
            f'{book.label}: the storm is based on "{_basis(book)}", which has no return period. Leave out '
            '--return-periods, or make in_storm_basis "Design depth".'
        )
    if min(periods) <= 1 and not _takes_intervals(book):
        otherwise = ', or make in_period_kind "Recurrence interval"' if "in_period_kind" in book.names() else ""
        raise PmpxlError(
            f"--return-periods has {min(periods):g}, and a return period is in years and above 1. By Langbein's "
            f"conversion the 1-year recurrence interval is the 1.582-year return period: give that{otherwise}."
        )


def _check_pattern(book: Workbook, durations: Sequence[float]) -> None:
    pattern, others = _word(book, "calc_pattern"), [each for each in durations if each != _DAY]
    if others and pattern.casefold() in map(str.casefold, patterns.TITLES.values()):
        raise PmpxlError(
            f"{book.label}: the pattern {pattern} is for 24 hours, and is never stretched to "
            f'{listed(map(steps.in_words, others))}. Make in_storm_pattern "Nested", or give --durations as 24 alone.'
        )


def _step(study: Study, durations: Sequence[float]) -> tuple[list[str], list[str]]:
    """Return the setting that gives every storm one time step, and a note of it.

    Both are empty if the study has a step typed.
    """
    if is_blank(study.book.value("in_storm_step_min")):
        step = steps.common(study, durations)
        note = f"The study has no time step typed, so every storm takes {steps.in_words(step)}."
        return [f"in_storm_step_min={step // 60}"], [f"{note} To choose another, set in_storm_step_min."]
    if not isinstance(step_h := study.book.value("calc_step_h"), float) or step_h <= 0:
        raise PmpxlError(
            f'{study.book.label}: the time step, in_storm_step_min, is "{study.text("in_storm_step_min")}". Clear '
            "it, or give minutes above 0."
        )
    steps.require_whole_steps(study, steps.as_meant(3600 * step_h), durations)
    steps.require_room(study, steps.as_meant(3600 * step_h), durations)
    return [], []


def _member(study: Study, start: datetime, duration: float, settings: Sequence[str]) -> Member:
    study.recompute(settings)
    rarity, length = _rarity(study.book), steps.in_words(duration).replace(" ", "")
    try:
        storm = Storm.of(study, start, f"{rarity}_{length}")
    except PmpxlError as refusal:
        raise PmpxlError(f"The storm {rarity}_{length} cannot be made, so nothing was written. {refusal}") from None
    if not isclose(storm.duration, duration, rel_tol=1e-6):
        raise _unheeded(study, f"the storm's duration stays {steps.in_words(storm.duration)} when another is set")
    warnings = study.warnings + storm.warnings, study.storm_warnings + storm.warnings
    return Member(storm, rarity, length, study.text("doc_storm_shape"), *warnings)


def _unheeded(study: Study, cause: str) -> PmpxlError:
    return PmpxlError(
        f"{study.book.label}: {cause}. Restore any formula that was typed over, or run pmpxl upgrade for a copy with "
        "every formula."
    )


def _neighbours(members: Sequence[Member], same: Callable[[Member], str]) -> Iterator[tuple[Storm, Storm]]:
    """Pair each storm with the next of those that share one half of its name."""
    for key in dict.fromkeys(map(same, members)):
        yield from pairwise(member.storm for member in members if same(member) == key)


def _require_heeded(study: Study, members: Sequence[Member]) -> None:
    """Refuse a set whose storms did not follow the return period or the time step that was set.

    A storm must not go out under a return period or a step that it does not have.
    """
    for one, rarer in _neighbours(members, _LENGTH):
        if one.depths == rarer.depths:
            raise _unheeded(study, f"{one.name} and {rarer.name} are the same, so they do not follow the return period")
    if len({member.storm.seconds for member in members}) > 1:
        raise _unheeded(study, "the storms do not all take the time step that is set")


def _set_warnings(book: Workbook, members: Sequence[Member]) -> Iterator[str]:
    """Give the warnings that are about the set as a whole."""
    own = (words for name, words in _OWN_AREAL.items() if name in book.names() and has_numbers(book.read(name)))
    shortest = min(members, key=lambda member: member.storm.duration).storm
    if len({member.length for member in members}) > 1 and (areal := next(own, "")):
        yield (
            f"Your own {areal} is for one duration, and is used here for all of them. Shorter storms usually need "
            "smaller factors. Write each duration alone, with its own."
        )
    if len(shortest.depths) < steps.ENOUGH // 2:
        yield (
            f"The storm of {steps.in_words(shortest.duration)} has few steps, {len(shortest.depths)}, which flattens "
            "its peak. Write the short storms as a set of their own, with a shorter time step."
        )
    for same in (_LENGTH, _RARITY):
        for one, greater in _neighbours(members, same):
            if sum(greater.depths) < sum(one.depths) - 1e-3:
                yield f"{greater.name} holds less rain than {one.name}. Check the study's depths and areal factors."


def _whose(some: Sequence[Member], members: Sequence[Member]) -> str:
    """Say in the shortest way which of the members these are."""
    for half in (_LENGTH, _RARITY):
        halves = dict.fromkeys(map(half, some))
        if len(halves) < len(some) == sum(half(member) in halves for member in members):
            return f"the {', '.join(halves)} storms"
    return ", ".join(member.storm.name for member in some)


def _once(members: Sequence[Member], texts_of: Callable[[Member], list[str]]) -> Iterator[str]:
    """Give each text once, with the storms that it is for unless that is all of them."""
    for text in dict.fromkeys(text for member in members for text in texts_of(member)):
        some = [member for member in members if text in texts_of(member)]
        yield text if len(some) == len(members) else f"For {_whose(some, members)}: {text}"


def compute(
    study: Study,
    durations: Sequence[float],
    periods: Sequence[float],
    start: datetime,
    progress: Callable[[str, int, int], None],
) -> StormSet:
    """Compute a storm for every duration, in seconds, at every return period.

    Both lists rise, and an empty one means the study's own.
    """
    book = study.book
    if periods:
        _check_periods(book, periods)
        _refuse_clash(book, study.settings, "--return-periods", "in_return_period")
    if durations:
        _refuse_clash(book, study.settings, "--durations", "in_storm_duration_h")
        _check_pattern(book, durations)
    lengths = {each: [f"in_storm_duration_h={each / 3600!r}"] for each in durations}
    lengths = lengths or {steps.as_meant(3600 * study.number("calc_storm_h")): []}
    step, notes = _step(study, list(lengths))
    wanted = list(product([[f"in_return_period={each!r}"] for each in periods] or [[]], lengths))
    members = []
    for done, (period, duration) in enumerate(wanted):
        progress(f"Computing storm {done + 1} of {len(wanted)}", done, len(wanted))
        members.append(_member(study, start, duration, [*period, *lengths[duration], *step]))
    _require_heeded(study, members)
    of_the_set = list(_set_warnings(book, members))
    in_the_file = [*of_the_set, *_once(members, lambda member: member.storm_warnings)]
    delivery = Delivery([member.storm for member in members], in_the_file)
    notes = [*_once(members, lambda member: [member.shape]), *notes]
    return StormSet(delivery, notes, [*of_the_set, *_once(members, lambda member: member.warnings)])
