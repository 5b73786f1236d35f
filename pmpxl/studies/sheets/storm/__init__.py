"""The design storm and the sheets that feed it, which all but the regional study share."""

from pmpxl.studies.kit.checks import Check
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.kit.tabs import Job, Tab
from pmpxl.studies.sheets.storm import checks, choices, durations, nearby, own_tables, results
from pmpxl.studies.sheets.storm.basis import BURST_HOURS, PATTERNS, Basis
from pmpxl.studies.sheets.storm.borrowed import Borrowed

__all__ = ["BURST_HOURS", "METHODS", "PATTERNS", "TABS", "Basis", "Borrowed", "write"]

TABS = (
    Tab("Design storm", Job.RESULTS, "The hyetograph for the flood model, and its choices"),
    Tab("Nearby", Job.TYPING, "Recording gauges that lend short durations"),
    Tab("Own tables", Job.TYPING, "Published depths, ratios, areal factors, a pattern"),
)
METHODS = [
    (
        "Durations not recorded",
        "Each duration takes its depth from the best source at hand: the study's own record, then the depths or ratios "
        "that the user gives, then recording gauges nearby. A gauge lends the ratio of its mean maxima. Only where "
        "there is none of these is a rule assumed. By the hour ratio, depth is a power of duration from 1 to 24 h, and "
        "follows Bell (1969, second-hand) below 1 h. A PMP starts from WMO's figure 4.8, read second-hand: 34% of 24 "
        "hours in the worst hour, and 84% in the worst six. Beyond 24 h, depth is a power of duration. All ratios are "
        "for true durations at a point.",
    ),
    (
        "Design storm",
        "Each duration has a target: its depth at a point, times its own areal and climate factors. Alternating blocks "
        "place every target around the peak, so the storm is as rare over each duration. Where the targets cannot all "
        "be nested, some are raised, and none is cut. A pattern replaces the blocks, and is used only at its own "
        "duration if it has one. With warming, one rate raises the whole storm, or each duration takes its own rate "
        "from Australian Rainfall and Runoff (ARR).",
    ),
]


def write(book: StudyBook, basis: Basis, borrowed: Borrowed) -> list[Check]:
    """Write the design storm's sheets and its workings, and return its checks."""
    page = book.page("Design storm", [24, 24, 11, 11, 11, 11, 11, 11, 8, 6])
    page.title("Design storm", "For the flood model. pmpxl storm writes it out for HEC-HMS or SWMM.")
    choices.write(book, page, basis)
    nearby.write(book, basis, borrowed.lenders)
    own_tables.write(book, basis, borrowed.given)
    durations.write(book.workings, basis)
    results.write(book, page, basis)
    checks.write(book.workings, basis)
    book.checks[:0] = checks.ASSUMPTIONS
    return checks.of(basis)
