"""workbooks/published_results.xlsx: each figure printed in the papers, beside a live formula."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from pmpxl.hosts.recalc import recalculate
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F
from pmpxl.studies.kit.styles import AMBER
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.workbook import Workbook
from workbooks.published import afzali_gorouh, dhar_kamte, koutsoyiannis_1999, koutsoyiannis_2004, vivekanandan, wmo
from workbooks.published.paper import EVIDENCE, INDEPENDENT, Figure, Paper

PAPERS = [each.PAPER for each in (koutsoyiannis_1999, dhar_kamte, koutsoyiannis_2004, vivekanandan, afzali_gorouh, wmo)]
VERDICTS = AGREES, DIFFERS, MISPRINT = "Reproduces", "Does not reproduce", "Misprint"
_COUNT_NAMES = {AGREES: "reproduced", DIFFERS: "not_reproduced", MISPRINT: "misprints"}
_BY_DECIMALS = ("count", "tenths", "ratio", "factor", "decimals_4", "fine", "decimals_6", "decimals_7")
_HOW_TO_READ = (
    "Every computed value is a live formula: select its cell to see the call and its inputs.",
    "A figure reproduces when it is within its tolerance. That is half of its last printed digit, plus the effect "
    "of the same change to each input that the paper has rounded. Simulations are allowed two standard errors, "
    "and whatever depends on a reading of WMO's charts 1.5%. The tolerances are live formulas too.",
    "A misprint is a figure that the same paper, or an exact calculation, shows to be a slip. Every figure that "
    "does not reproduce has its reason beside it. No default in pmpxl is bent to match one.",
    "The counts are of figures, not of methods: one formula can give a whole column of a paper's table.",
    "The papers print statistics, not their records, so fits to real records are checked elsewhere, against R: "
    "see docs/validation.md.",
)


class _Rows(NamedTuple):
    """The two columns of a paper's sheet that the summary counts."""

    verdicts: Area
    evidence: Area

    def tally(self, kind: str, verdict: str) -> str:
        return f'COUNTIFS({self.evidence},"{kind}",{self.verdicts},"{verdict}")'


def _verdict(figure: Figure) -> F:
    otherwise = MISPRINT if figure.misprint else DIFFERS
    return F(f'IF(ABS(@difference)<=@tolerance*(1+1E-9),"{AGREES}","{otherwise}")')


def _paper(page: Page, paper: Paper) -> _Rows:
    page.title(paper.sheet, "Printed figures beside live formulas")
    page.text(paper.citation)
    page.keep_headings()
    page.sheet.freeze_panes(page.row, 0)
    figures = paper.figures
    decimals = [max(0, -int(Decimal(each.printed).as_tuple().exponent)) for each in figures]
    finer = [_BY_DECIMALS[each + 1] for each in decimals]
    areas = page.table(
        [
            Column("Where", [each.place for each in figures], "wrap"),
            Column("Figure", [each.subject for each in figures], "wrap"),
            Column(
                "Printed", [float(each.printed) for each in figures], [_BY_DECIMALS[d] for d in decimals], "printed"
            ),
            Column("Computed", [F(each.computed) for each in figures], finer, "computed"),
            Column("Difference", F("@computed-@printed"), finer, "difference"),
            Column("Tolerance", [F(each.tolerance) for each in figures], finer, "tolerance"),
            Column("Verdict", [_verdict(each) for each in figures], "indent", "verdict"),
            Column("Evidence", [each.evidence for each in figures], "left", "evidence"),
            Column("Reason", [each.note for each in figures], "note"),
        ],
        len(figures),
    )
    verdicts = areas["verdict"]
    page.highlight(verdicts, f'{verdicts.row(0).cells}<>"{AGREES}"', font_color=AMBER, bold=True)
    page.section("What cannot be recomputed, and other remarks")
    for remark in paper.remarks:
        page.text(remark, "wrap")
    return _Rows(verdicts, areas["evidence"])


def _by_kind(page: Page, sheets: list[_Rows]) -> None:
    page.section("All papers, by kind of evidence")
    totals = [F("+".join(f'COUNTIF({rows.evidence},"{kind}")' for rows in sheets)) for kind in EVIDENCE]
    counts = [
        Column(
            verdict,
            [F("+".join(rows.tally(kind, verdict) for rows in sheets)) for kind in EVIDENCE],
            "count",
            name=f"out_kind_{name}",
        )
        for verdict, name in _COUNT_NAMES.items()
    ]
    kinds = Column("Evidence", list(EVIDENCE), "left", name="out_kinds")
    page.table([kinds, Column("Figures", totals, "count", name="out_kind_figures"), *counts], len(EVIDENCE))


def _reproduced_by_paper(page: Page, sheets: list[_Rows]) -> None:
    page.section("The figures that reproduce, by paper and kind of evidence")
    counts = [
        Column(kind, [F(rows.tally(kind, AGREES)) for rows in sheets], "count", name=f"out_{kind.lower()}")
        for kind in EVIDENCE
    ]
    page.table([Column("Sheet", [paper.sheet for paper in PAPERS], "left"), *counts], len(PAPERS))


def _summary(page: Page, sheets: list[_Rows]) -> None:
    page.title("Published results", "The papers behind pmpxl, recomputed with its functions")
    independent = f"SUM(out_{INDEPENDENT.lower()})"
    page.text(
        F(f'{independent}&" printed figures are reproduced independently: by pmpxl, from printed inputs."'), "key"
    )
    _by_kind(page, sheets)
    _reproduced_by_paper(page, sheets)
    page.section("All kinds of evidence together, by paper")
    verdicts = [rows.verdicts for rows in sheets]
    counts = [
        Column(verdict, [F(f'COUNTIF({area},"{verdict}")') for area in verdicts], "count", name=f"out_{name}")
        for verdict, name in _COUNT_NAMES.items()
    ]
    totals = Column("Figures", [F(f"ROWS({area})") for area in verdicts], "count", name="out_figures")
    page.table([Column("Sheet", [paper.sheet for paper in PAPERS], "left"), totals, *counts], len(PAPERS))
    page.section("The kinds of evidence")
    for kind, meaning in EVIDENCE.items():
        page.field(kind, meaning, "wrap")
    page.section("How to read it")
    for paragraph in _HOW_TO_READ:
        page.text(paragraph, "wrap")


def _inputs(book: Book) -> None:
    inputs = {name: cells for paper in PAPERS for name, cells in paper.inputs.items()}
    page = book.page("Inputs", [13] * len(inputs), landscape=True)
    page.title("Inputs", "Printed columns and working that the formulas use. Each heading is a name.")
    columns = [Column(name, cells, "hours", name) for name, cells in inputs.items()]
    for name, area in page.table(columns, max(map(len, inputs.values())), open_ended=True).items():
        book.define(name, area._replace(bottom=area.top + len(inputs[name]) - 1))


def _network(book: Book, name: str, records: Sequence[Sequence[float]]) -> None:
    page = book.page(name.capitalize(), [7] * len(records), landscape=True)
    page.title(
        "Simulated records", f"Random inputs, under the name {name}. The sheet that uses them says how they were drawn."
    )
    page.sheet.print_area(0, 0, 1, 11)
    book.define(name, page.entries(list(range(1, len(records) + 1)), records, len(records[0])))


def build() -> bytes:
    book = Book("Published results")
    summary = book.page("Summary", [30, 14, 14, 19, 14])
    widths = [13, 44, 13, 14, 14, 12, 20, 13, 56]
    _summary(summary, [_paper(book.page(paper.sheet, widths, landscape=True), paper) for paper in PAPERS])
    _inputs(book)
    for paper in PAPERS:
        for name, records in paper.networks.items():
            _network(book, name, records)
    stored = Workbook(book.to_bytes())
    recalculate(stored)
    return stored.to_bytes()
