"""What every study's report says: where the data came from, the checks, the warnings and the references."""

import re
from collections.abc import Iterator, Sequence

from pmpxl.reports.pieces import Captioned, Paragraph, Piece, Reference
from pmpxl.reports.standard.parts import exhibits, tidying
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.word import measuring
from pmpxl.saved import accepted
from pmpxl.studies import references as works
from pmpxl.studies.kit.checks_sheet import REASONS

ON_EQUATIONS = (
    "Each equation is given in symbols, and then with this study's numbers. Those carry as many digits as are needed "
    "to give the result, which is rounded. [abbreviations] explains the abbreviations and terms."
)
_CITED = {
    "Afzali-Gorouh": works.AFZALI,
    "Dhar and Kamte": works.DHAR,
    "Hosking and Wallis": works.HOSKING,
    "Koutsoyiannis 1999": works.KOUTSOYIANNIS_1999,
    "Koutsoyiannis 2004": works.KOUTSOYIANNIS_2004,
    "Vivekanandan and Roy": works.VIVEKANANDAN,
}
_SUMMARY_ROOM = 610  # points, under its heading on a Letter page, with a little to spare
_MOST_NOTES = 5  # more go in an appendix
_CAPTION_ROOM = 40
# Tests that a sound record can fail. Their warnings come last.
_TESTS = ("Repeated values", "Outliers", "Trend", "Change point", "Serial correlation", "Discordancy", "A common shape")
_FOR_THE_AUTHOR = r"([Gg]ive|See) --"  # the sentences that tell which flag to give


def confidence(draft: Draft) -> str:
    return f"{round(100 * draft.number('in_confidence', 0.95), 1):g}%"


def limits(draft: Draft, prefix: str) -> str:
    """Write the cells prefix_lower and prefix_upper as a range, or nothing if the study has no such limits."""
    return draft.fill(f"{{{prefix}_lower}} to {{{prefix}_upper}}") if draft.has(f"{prefix}_lower") else ""


def _for_the_reader(warning: str) -> str:
    return tidying.without_sentences(warning, _FOR_THE_AUTHOR).replace(" km2", " km²")


def _warnings(draft: Draft) -> list[tuple[str, str]]:
    """List the warnings, each with its subject.

    Those about the workbook itself come first. The others are in order of gravity, which a study's own Checks sheet
    gives from format 3 on.
    """
    checks = [(row[0], row[2]) for row in draft.study.table("table_checks").rows if row[1] == "Warning"]
    if REASONS not in draft.study.book.names():
        checks.sort(key=lambda check: (check[0] in _TESTS, not re.search("PMP|[Aa]dopt|[Dd]esign depth", check[0])))
    found = [*(("The workbook", each) for each in draft.study.cautions), *checks]
    return [(subject, _for_the_reader(text)) for subject, text in found]


def _unchecked(draft: Draft) -> str:
    rows = draft.study.table("table_checks").rows
    subjects = [row[0] for row in rows if row[1] not in ("OK", "Warning", "Accepted", "Not needed")]
    return f"These checks could not be made: {tidying.typeset('; '.join(subjects))}." if subjects else ""


def _height(pieces: Sequence[Piece]) -> float:
    return sum(map(measuring.height, pieces))


def _closing(draft: Draft, shown: list[str]) -> list[Piece]:
    count = len(_warnings(draft))
    if not count and accepted.warnings(draft.study.book):
        return [Paragraph(("No warning is open. ", Reference("accepted"), " lists those accepted."), "Warnings")]
    if not count:
        some = "Some checks could not be made, and the others raised no warning."
        return [Paragraph(some if _unchecked(draft) else "None of the checks raised a warning.", "Warnings")]
    lead: tuple[str | Reference, ...] = ("The study's checks raised these:",)
    if len(shown) < count:
        lead = (
            f"The study's checks raised {count}, which ",
            Reference("warnings"),
            " lists" + (", among them:" if shown else "."),
        )
    return [Paragraph(lead, "Warnings"), *(Paragraph(text, is_item=True) for text in shown)]


def end_summary(draft: Draft, figure: str) -> None:
    """End the summary with the warnings and a figure, as far as its page has room.

    Only the warnings of a statistical test give way to the figure.
    """
    warnings = [each for each in _warnings(draft) if each[0] != "Review"]  # which has a paragraph of its own
    room = _SUMMARY_ROOM - _height(draft.pieces)
    weighty = [text for subject, text in warnings if subject not in _TESTS]
    least = _CAPTION_ROOM + measuring.POINTS_PER_CM * (8.5 if figure.endswith("map") else 6)
    has_figure = draft.can_draw(figure) and _height(_closing(draft, weighty)) <= room - least
    shown = [text for _, text in warnings]
    room_for_warnings = room - least if has_figure else room
    while shown and _height(_closing(draft, shown)) > room_for_warnings:
        shown.pop()
    if has_figure:
        left = room - _height(_closing(draft, shown)) - _CAPTION_ROOM
        draft.place(exhibits.named(draft.fields, figure, left / measuring.POINTS_PER_CM))
    draft.pieces += _closing(draft, shown)


def _notes(draft: Draft) -> tuple[list[str], list[str]]:
    """Split the notes into how the files were read, and what was assumed or dropped."""
    notes = [] if draft.study.text("doc_notes_status") else draft.fields.items("doc_notes")
    notes = [tidying.without_sentences(note, _FOR_THE_AUTHOR) for note in notes]
    plans = [note.removeprefix("Plan: ") for note in notes if note.startswith("Plan: ")]
    return [tidying.in_inches(plan[0].upper() + plan[1:]) for plan in plans], [
        note for note in notes if not note.startswith("Plan: ")
    ]


def _listed(draft: Draft, says: str, items: list[str]) -> None:
    if items:
        draft.text(says)
        draft.pieces += [Paragraph(item, is_item=True) for item in items]


def source(draft: Draft) -> None:
    edited, notes = draft.said("doc_edited"), _notes(draft)[1]
    if not draft.study.text("doc_checksum"):
        draft.text("The data were typed or pasted into the workbook. {edited}", edited=edited)
    elif len(files := draft.study.text("doc_source")) < 160:
        draft.text("The data were read from {files}; [provenance] says how. {edited}", files=files, edited=edited)
    else:
        draft.text("The data were read from the files that [provenance] lists. {edited}", edited=edited)
    if len(notes) > _MOST_NOTES:
        draft.text("[provenance] has {count} notes on what was assumed or dropped.", count=str(len(notes)))
    else:
        _listed(draft, "In reading them, the following was assumed or dropped:", notes)


def provenance(draft: Draft) -> None:
    draft.appendix("provenance", "The source files")
    if checksum := draft.study.text("doc_checksum"):
        files, checksums = draft.said("doc_source").split(", "), checksum.split()
        if len(files) == len(checksums):
            draft.text("The data came from these files, each given with its SHA-256 checksum:")
            draft.pieces += [
                Paragraph(f"{file}\n{own}", is_item=True) for file, own in zip(files, checksums, strict=True)
            ]
        else:
            draft.text("The data came from {doc_source} (SHA-256 {checksum}).", checksum=checksum)
    plans, notes = _notes(draft)
    _listed(draft, "They were read as follows:", plans)
    _listed(draft, "The following was assumed or dropped:", notes if len(notes) > _MOST_NOTES else [])


def checks(draft: Draft) -> None:
    """Write a table of the checks that passed and have something to say, and count the rest in a sentence."""
    draft.heading("Checks")
    passed = [row[::2] for row in draft.study.table("table_checks").rows if row[1] == "OK"]
    said = [[subject, tidying.in_inches(finding)] for subject, finding in passed if finding and "_" not in subject]
    says = f"The workbook checks its inputs and results: {len(passed)} of its checks passed"
    if _warnings(draft):
        says += ", and [warnings] has the warnings."
    else:
        says += ", and no warning is open." if accepted.warnings(draft.study.book) else ", and none raised a warning."
    if said:
        says += " [checks] gives what the tests of the data found."
    draft.text(says)
    if said:
        draft.own_table("checks", "Checks that raised no warning", ["Check", "Finding"], said)


def other_methods(draft: Draft) -> None:
    """Write the topics that no chapter has described, so that none of the workbook's methods is lost."""
    draft.heading("Other methods")
    draft.method(*(topic for topic in list(draft.topics) if topic != "Limits"))


def _assumptions(draft: Draft) -> Iterator[str]:
    if any(map(draft.has, ("out_design_lower", "out_bayes_lower", "out_design_lowers"))):
        yield "The limits of a design depth leave out errors of measurement, and the doubt about the distribution."
    if draft.has("out_pmp_hershfield_lower") or draft.has("out_lowers_modified"):
        yield draft.said("doc_pmp_limits")
    if any(map(draft.has, ("out_pmp_wmo", "out_pmps_standard", "out_pmps_wmo"))):
        yield "The WMO procedure rests on second-hand readings of the manual's charts."
    bursts = draft.read("table_bursts") if draft.has("out_storm_sum") and not draft.has("out_targets") else None
    if assumed := bursts and [row[0] for row in bursts.rows if "An assumption" in row]:
        yield f"The storm's depths for {tidying.joined(assumed)} h are an assumption: the study has no such durations."
    if draft.has("calc_assumed_short") or draft.has("calc_assumed_long"):
        yield "Some durations' depths are an assumption, as a warning says. The tables mark them as assumed."
    if draft.number("out_storm_uplift", 1) == 1:
        yield "No value includes an allowance for climate change."


def limitations(draft: Draft) -> None:
    draft.section("Limitations")
    draft.text("{limits}", limits=draft.topics.get("Limits", ""))
    if len(assumptions := [*_assumptions(draft)]) > 1:
        _listed(draft, "The values have these limitations too:", assumptions)
    else:
        draft.pieces += map(Paragraph, assumptions)
    if warnings := _warnings(draft):
        table = tidying.of_texts(["Check", "Warning"], warnings)
        says = "[] has every warning that is open. The sheets that they name are in the workbook."
        draft.place(Captioned("Warnings", table, key="warnings"), says)
    if rows := [
        (each.subject, _for_the_reader(each.finding), each.reason) for each in accepted.warnings(draft.study.book)
    ]:
        table = tidying.of_texts(["Check", "Warning", "Reason"], rows)
        says = "[] has the warnings that the engineer has accepted, each with the reason."
        draft.place(Captioned("Warnings accepted", table, key="accepted"), says)
    draft.text("{unchecked}", unchecked=_unchecked(draft))


def references(draft: Draft) -> None:
    """Write the references: the workbook's, and any other work that an equation cites."""
    paragraphs = (piece for piece in draft.sections["Methods"] if isinstance(piece, Paragraph))
    text = "".join(part for paragraph in paragraphs for part in paragraph.parts if isinstance(part, str))
    listed = draft.fields.items("doc_references")
    listed += [
        work for words, work in _CITED.items() if words in text and not any(work[:50] in each for each in listed)
    ]
    draft.section("References")
    draft.pieces += map(Paragraph, sorted(listed))
