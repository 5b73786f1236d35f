"""Which of a study's warnings are about its design storm, and which of those say why it has no value."""

from collections.abc import Sequence
from typing import NamedTuple

from pmpxl.xlsx.workbook import Workbook

_RESULTS = ("out_storm_depth", "out_storm_sum", "out_hyetograph", "table_hyetograph", "calc_storm_h", "doc_storm_shape")
# How the subjects of checks begin. The first kind leaves the storm with a value, as do those of the observed storms.
_CAUTIONS = (
    "Assumed depths",
    "Climate uplift",
    "Choice of uplift",
    "Given depths",
    "Gauges nearby",
    "Storm's depth",
    "Storm's shortest",
    "Storm's worst",
    "Storm beyond",
    "Storm by",
)
_OF_OBSERVED_STORMS = ("Storms", "Storm tables")
_CAUSES = (
    "Pattern's duration",
    "Your ratios",
    "Return periods",
    "Storm",
    "Climate factor",
    "Hyetograph",
    "Room for the storm",
)


class Finding(NamedTuple):
    subject: str
    text: str
    is_accepted: bool = False


def findings(book: Workbook) -> list[Finding]:
    """List the checks that raised a warning, whether or not the engineer has accepted it."""
    rows = book.read("table_checks")
    raised = (row for row in rows if row[1] in ("Warning", "Accepted"))
    return [Finding(str(subject), str(text), result == "Accepted") for subject, result, text in raised]


def is_result(name: str) -> bool:
    return name.startswith(_RESULTS)


def about_the_storm(found: Sequence[Finding]) -> list[str]:
    return [each.text for each in found if each.subject.startswith(_CAUTIONS + _CAUSES)]


def _words(text: object) -> set[str]:
    return set(str(text).casefold().split())


def why_no_value(book: Workbook, found: Sequence[Finding]) -> str:
    """Say why the design storm has no value.

    That is the first of the storm's own checks that fails, and any refusal of the depth that it starts from.
    """
    causes = [
        each
        for each in found
        if each.subject.startswith(_CAUSES) and not each.subject.startswith(_CAUTIONS + _OF_OBSERVED_STORMS)
    ]
    causes.sort(key=lambda each: not each.text.startswith(f"{each.subject}: ") and each.subject != "Storm's basis")
    basis = book.value("calc_storm_basis" if "calc_storm_basis" in book.names() else "in_storm_basis")
    behind = [each for each in found if _words(each.subject) == _words(basis)]  # "WMO PMP" checks "PMP WMO"
    return " ".join(each.text for each in (*causes[:1], *behind[:1]))
