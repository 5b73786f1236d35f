"""Inputs that several studies share."""

from collections.abc import Iterable

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.fitting.models import FAMILIES, METHOD_TITLES
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.studies.kit.choosing import place_among
from pmpxl.studies.kit.formulas import when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Rule, between, one_of, suggested

SHAPES, PERIODS, YES_OR_NO = between(-0.99, 0.99), between(1.001, 1e9), one_of(("yes", "no"))
PERIOD_KINDS = ("Return period", "Recurrence interval")
METHOD_NAMES = {code: title[0].upper() + title[1:] for code, title in METHOD_TITLES.items()}
METHODS = suggested(METHOD_NAMES.values())


def distributions(codes: Iterable[str] = FAMILIES) -> Rule:
    return suggested([FAMILIES[code].title for code in codes])


def return_period(page: Page) -> None:
    page.input("Return period", "in_return_period", 100, unit="years", rule=PERIODS)


def as_return_period(years: str, kind: str) -> str:
    """Return a formula that turns years, of the kind that a cell chooses, into the return period of a year's maximum.

    An average recurrence interval is converted by Langbein's relation. An unknown kind gives an error.
    """
    place = f'IF(TRIM({kind})="",1,{place_among(f"TRIM({kind})", PERIOD_KINDS)})'
    return f"CHOOSE({place},{years}+0,1/(1-EXP(-1/{years})))"


def units(page: Page, start: str | None) -> None:
    page.input("Unit of the depths", "in_units", start or "mm", note="It converts nothing.", rule=one_of(MM_PER_UNIT))


def shape(page: Page) -> None:
    note = f"{USUAL_SHAPE} after Koutsoyiannis (2004). Empty: estimate it."
    page.input("GEV shape (positive: heavy tail)", "in_shape", USUAL_SHAPE, note=note, rule=SHAPES)


def shape_held(page: Page, note: str = "From the summary. Only the GEV takes one.") -> None:
    """Write the shape that the fits hold fixed, which is empty if they are to estimate it."""
    held = when('AND(OR(in_distribution="",TRIM(in_distribution)="GEV"),in_shape<>"")', "in_shape")
    page.field("Shape held fixed", held, name="calc_shape", note=note)


def duration(page: Page, hours: float | None, observation_units: int | None) -> None:
    note = "Of the depths given: it converts nothing."
    page.input("Duration", "in_duration_h", hours or 24, unit="hours", note=note, rule=between(0.01, 720))
    note, rule = "Daily gauge and 24 h: 1. Hourly: 24.", between(1, 100_000, "integer")
    page.input("Readings in that duration", "in_observation_units", observation_units or 1, note=note, rule=rule)
