"""What every study has: a project block, a unit, checks that surface as warnings, and a Methods sheet."""

from collections.abc import Sequence
from typing import NamedTuple

from pmpxl import __version__
from pmpxl.core.fitting.models import FAMILIES, METHOD_TITLES
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.records.record import Note
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F, between, one_of
from pmpxl.studies.kit.styles import AMBER, GREY

FORMAT_VERSION = 1
UNIT = F("calc_unit")
DISTRIBUTIONS, METHODS = one_of(FAMILIES), one_of(METHOD_TITLES)
SHAPES, PERIODS = between(-0.99, 0.99), between(1.001, 1e9)
FIRST_ESTIMATE = (
    "A statistical PMP is a first estimate, and can be well below that of a full study. Check it against any "
    "national guideline."
)
_WARNING_ROWS, _MOST_NOTES = 5, 60


class Check(NamedTuple):
    """`finding` is a formula that gives a warning in words, or "" when all is well."""

    subject: str
    finding: str
    otherwise: str = '""'  # a formula for what to say when all is well


def gated(formula: str) -> F:
    """Empty until there is something to compute from."""
    return F(f'IF(calc_has_data,{formula},"")')


def quiet(formula: str) -> F:
    """Empty on any error: for workings, whose cause the checks give in words."""
    return F(f'IFERROR({formula},"")')


def shown(name: str) -> F:
    """A result repeated on the summary, where the warnings say why it may be lacking."""
    return F(f'IFERROR({name},"see warnings")')


def in_words(depth: str) -> str:
    """A formula's fragment for a depth and its unit. FIXED, unlike TEXT, works in every locale."""
    return f'FIXED({depth},IF(calc_unit="in",2,1))&" "&calc_unit'


def with_unit(label: str) -> F:
    return F(f'"{label} ("&calc_unit&")"')


def refusal(subject: str, result: str, function: str, arguments: str) -> Check:
    """The reason why a named result is not a number."""
    return Check(subject, f'IF(ISNUMBER({result}),"","{subject}: "&PMP_WHY("{function}",{arguments}))')


def is_kept(cell: str) -> str:
    """Of a "Leave out?" cell."""
    return f'OR(TRIM({cell})="",TRIM({cell})="no")'


def only_if(condition: str, check: Check) -> Check:
    return check._replace(finding=f'IF({condition},{check.finding},"")')


def warning(subject: str, condition: str, text: str) -> Check:
    """In `text`, {...} is a formula's fragment."""
    message = '"' + text.replace("{", '"&').replace("}", '&"') + '"'
    return Check(subject, f'IF({condition},{message},"")')


def pmp_checks(estimates: str, largest: str) -> list[Check]:
    """Of a range of point estimates."""
    least, most = f"MIN({estimates})", f"MAX({estimates})"
    checks = [
        warning(
            "PMP against the largest observation",
            f"{least}<={largest}",
            f"A PMP estimate of {{{in_words(least)}}} does not exceed the largest observation. Do not adopt it.",
        ),
        warning(
            "PMP against the world record",
            f"{most}>out_world_record",
            f"A PMP estimate exceeds the world record for the duration, {{{in_words('out_world_record')}}}. Check the "
            "unit, the duration and the inputs.",
        ),
        warning(
            "Agreement of the PMPs",
            f"{most}>1.5*{least}",
            f"The PMP estimates differ widely, from {{{in_words(least)}}} to {{{in_words(most)}}} at a point. Find out "
            "why before adopting a lower one.",
        ),
    ]
    return [check._replace(finding=f"IF(COUNT({estimates})=0,NA(),{check.finding})") for check in checks]


def project_block(page: Page, place_label: str, place_name: str, place: str) -> None:
    page.section("Project")
    page.field("Project", None, "input text", "in_project")
    page.field("Client", None, "input text", "in_client")
    page.field(place_label, place, "input text", place_name)
    page.field("Prepared by, and date", None, "input text", "in_prepared_by")


def units_input(page: Page, units: str | None) -> None:
    note = "It converts nothing."
    page.field("Unit of the depths", units or "mm", "input right", "in_units", note=note, rule=one_of(MM_PER_UNIT))


def shape_input(page: Page) -> None:
    note = "0.15 after Koutsoyiannis (2004). Empty: estimate it."
    page.field("GEV shape (positive: heavy tail)", 0.15, "input number", "in_shape", note=note, rule=SHAPES)


def shape_working(page: Page) -> None:
    """Only the GEV takes a shape."""
    is_gev = 'OR(in_distribution="",TRIM(in_distribution)="gev")'
    page.field("Shape passed on", F(f'IF(AND({is_gev},in_shape<>""),in_shape,"")'), "right", "calc_shape")


def duration_inputs(page: Page, hours: float | None, observation_units: int | None) -> None:
    note = "Of the depths given: it converts nothing."
    page.field("Duration", hours or 24, "input number", "in_duration_h", "hours", note, rule=between(0.01, 720))
    page.field(
        "Readings in that duration", observation_units or 1, "input number", "in_observation_units",
        note="Daily gauge and 24 h: 1. Hourly: 24.", rule=between(1, 100_000, "integer"),
    )  # fmt: skip


def source_block(page: Page, source: str, checksum: str) -> None:
    page.section("Source")
    page.field("File", source[:2000] or "None: typed or pasted in.", "wrap", "doc_source")
    page.field("SHA-256", checksum[:2000], "note wrap", "doc_checksum")


def workings_page(book: Book, template: str, has_data: str, width: int = 14) -> Page:
    """The hidden sheet of chart points and other intermediate values."""
    page = book.page("Workings", [30] + [14] * (width - 1))
    page.sheet.hide()
    page.title("Workings", "Intermediate values and chart points. Nothing here is an input.")
    page.field("Template", template, "right", "doc_template")
    page.field("Format version", FORMAT_VERSION, "number", "doc_format_version")
    page.field("Made with pmpxl", __version__, "right", "doc_made_with")
    page.field("Anything entered", F(has_data), "right", "calc_has_data")
    page.field("Unit", F('IF(in_units="","mm",LOWER(TRIM(in_units)))'), "right", "calc_unit")
    return page


def summary_footer(page: Page) -> None:
    """The first warnings in words, and a line that says how many more there are."""
    page.section("Warnings")
    for number in range(1, _WARNING_ROWS + 1):
        nothing = 'IF(calc_has_data,"None of the checks raised a warning.","")' if number == 1 else '""'
        found = f"INDEX(out_findings,MATCH({number},calc_warning_numbers,0))"
        cell = page.text(F(f"IF(out_warning_count>={number},{found},{nothing})"), "warning", lines=2)
        page.highlight(cell, "out_warning_count=0", page.book.writer.add_format({"font_color": GREY}))
    more = f'"And "&(out_warning_count-{_WARNING_ROWS})&" more: see the Checks sheet."'
    page.text(F(f'IF(out_warning_count>{_WARNING_ROWS},{more},"")'), "warning key")
    page.text("Shaded cells are inputs; all else is a formula, and needs the pmpxl add-in.", name="doc_status")
    page.sheet.fit_to_pages(1, 1)


def checks_page(
    page: Page, workings: Page, checks: Sequence[Check], notes: Sequence[Note], notes_apply: str = "TRUE"
) -> None:
    """Every check with its finding, then the notes from reading the file, while `notes_apply` holds."""
    if len(notes := sorted(dict.fromkeys(notes), key=lambda note: not note.is_warning)) > _MOST_NOTES:
        notes = [
            *notes[:_MOST_NOTES],
            Note(f"And {len(notes) - _MOST_NOTES:,} more, which pmpxl maxima prints in full."),
        ]
    page.title("Checks", "Each warning here also shows on the summary.")
    warned = [index for index, note in enumerate(notes) if note.is_warning]
    notes_top = page.row + len(checks) + len(warned) + 4
    checks = [
        *checks,
        *(Check("Reading the file", f'IF({notes_apply},{page.area(notes_top + index, 1)},"")') for index in warned),
    ]
    workings.section("Each check's warning, and the warnings so far")
    cannot = '"Not checked: too little data, or an error in an input or a result."'
    counts = [
        F(f'IF(OR(@finding="",@finding={cannot}),0,1)' + (f"+B{workings.row + index}" if index else ""))
        for index in range(len(checks))
    ]
    workings.table(
        [
            Column(
                "Finding",
                [gated(f"IFERROR({check.finding},{cannot})") for check in checks],
                "left",
                "finding",
                "calc_findings",
            ),
            Column("Count", counts, name="calc_warning_numbers"),
        ],
        len(checks),
    )
    found = "INDEX(calc_findings,@#)"
    status = gated(f'IF({found}="","OK",IF({found}={cannot},"","Warning"))')
    findings = [gated(f'IF({found}="",{check.otherwise},{found})') for check in checks]
    columns = page.table(
        [
            Column("Check", [check.subject for check in checks], "wrap"),
            Column("Result", status, "left key", "status"),
            Column("Finding", findings, "wrap", "finding", "out_findings"),
        ],
        len(checks),
        name="table_checks",
        lines=2,
    )
    amber = page.book.writer.add_format({"font_color": AMBER})
    page.highlight(page.book.names["table_checks"], f'$B{columns["status"].top}="Warning"', amber)
    page.field("Warnings", F(f'COUNTIF({columns["status"]},"Warning")'), "wrap key", "out_warning_count")
    page.section("Assumed or dropped in reading the file")
    stale = '"The record has since been replaced, and these notes no longer apply."'
    page.text(F(f'IF({notes_apply},"{"" if notes else "Nothing."}",{stale})'), name="doc_notes_status")
    assert page.row == notes_top
    for note in notes:
        page.text(note.text, "wrap ruled")
    page.book.define("doc_notes", page.area(notes_top, 1, max(1, len(notes))))


def checks_sheet(book: Book) -> Page:
    return book.page("Checks", [24, 9, 84])


def methods_page(book: Book, methods: Sequence[tuple[str, str]], references: Sequence[str]) -> None:
    page = book.page("Methods", [24, 80])
    page.title("Methods", "What each sheet does, where it comes from, and where it stops being valid.")
    topics, texts = zip(*methods, strict=True)
    columns = [Column("Topic", topics, "wrap key top"), Column("Method and limits", texts, "wrap top")]
    page.table(columns, len(methods), name="table_methods")
    page.section("References")
    top = page.row
    for reference in references:
        page.text(reference, "wrap top")
    book.define("doc_references", page.area(top, 1, len(references)))
