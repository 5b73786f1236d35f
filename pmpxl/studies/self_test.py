"""The workbook that checks an installation: every function's example, and each kind of awkward cell.

It is stored uncomputed. Every call is made volatile, and one depends on a random number, so that a PASS can
only come from the functions running now.
"""

from datetime import datetime
from typing import NamedTuple

from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.registry import Sample
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, Content, F
from pmpxl.xlsx.workbook import Workbook


class Case(NamedTuple):
    subject: str
    formula: str
    expected: Content
    tolerance: float = 1e-9


# 10, 20 and 30 have mean 20 and SD 10, so their Hershfield PMP is 20 + 10 Km.
_CELLS: dict[str, list[Content]] = {
    "plain": [10, 20, 30],
    "untidy": ["Depth", 10, None, "20", "NA", 30],
    "mistyped": [10, "lost", 20, 30],
    "blank": [None],
    "factors": [1, 2, -1],
    "true_dates": [datetime(2001, 1, 30), datetime(2001, 1, 31), datetime(2002, 1, 1)],
    "challenge": [F("1+9*RAND()")],
}
_JANUARY_MAXIMA = call("ANNUAL_MAXIMA", "true_dates", "plain", duration_h=24, first_month=1, months=1, gap_days=31)
_CASES = [
    Case("A number drawn just now", "PMP_HERSHFIELD(plain,challenge)", F("20+10*challenge")),
    Case("Heading, blank, mark, number as text", "PMP_HERSHFIELD(untidy)", 170),
    Case("A blank optional argument", "PMP_HERSHFIELD(plain,blank,2)", 340),
    Case("Text among the depths is #VALUE!", "ERROR.TYPE(PMP_HERSHFIELD(mistyped))", 3),
    Case("A probability for years is #NUM!", "ERROR.TYPE(GUMBEL_QUANTILE(0.99,40,12))", 6),
    Case("IFERROR catches a failure", 'IFERROR(PMP_HERSHFIELD(mistyped),"caught")', "caught"),
    Case("An error passed in is an error", "IF(ISERROR(PMP_HERSHFIELD(plain,NA())),PMP_HERSHFIELD(plain),0)", 170),
    Case("The reason in words", 'LEFT(PMP_WHY("PMP_HERSHFIELD",mistyped),14)', "Cell 2 of data"),
    Case("An array of results", "INDEX(array_results,2)", 40),
    Case("An error inside an array", "ERROR.TYPE(INDEX(array_results,3))", 6),
    Case("Dates", f"INDEX({_JANUARY_MAXIMA},3,2)", 30),
]


def cases() -> list[Case]:
    examples = [
        Case(name, function.example_formula, function.example.expected, function.example.tolerance)
        for name, function in FUNCTIONS.items()
    ]
    return _CASES + examples


def _samples(book: Book) -> None:
    arguments = (each for function in FUNCTIONS.values() for each in function.example.arguments)
    columns = [Column(name, cells, "date" if name == "true_dates" else "number") for name, cells in _CELLS.items()]
    shapes = {name: (len(cells), 1) for name, cells in _CELLS.items()}
    for sample in dict.fromkeys(each for each in arguments if isinstance(each, Sample)):
        shapes[sample.name] = len(sample.rows), len(sample.rows[0])
        columns += [Column(sample.name, cells) for cells in zip(*sample.rows, strict=True)]
    page = book.page("Samples", [14] * len(columns), landscape=True)
    page.title("Samples", "The ranges that the tests and the function reference use. Each heading is a name.")
    top, left = page.row + 1, 1
    page.table(columns, max(height for height, _ in shapes.values()), open_ended=True)
    for name, (height, width) in shapes.items():
        book.define(name, page.area(top, left, height, width))
        left += width
    page.section("An array formula, whose last cell must be #NUM!")
    page.table([Column("array_results", Array("IF(NOW()>0,PMP_HERSHFIELD(plain,factors))"), name="array_results")], 3)


def _tests(page: Page) -> None:
    tests = cases()
    page.title("pmpxl self-test", "NOT RUN? Enable editing, then press Ctrl+Alt+F9 (LibreOffice: Ctrl+Shift+F9).")
    page.sheet.set_row(page.row - 1, 34)
    verdict = F(f'IF(AND(NOW()>0,COUNTIF(out_verdicts,"PASS")={len(tests)}),"PASS","FAIL")')
    page.text(verdict, "title", name="out_verdict")
    tally = f'COUNTIF(out_verdicts,"PASS")&" of {len(tests)} tests pass."'
    page.text(F(f'{tally}&IF(out_verdict="PASS",""," Run pmpxl doctor, which says how to mend the installation.")'))
    agrees = "IF(ISNUMBER(@expected),ABS(@found-@expected)<=@tolerance*ABS(@expected),@found=@expected)"
    page.keep_headings()
    columns = page.table(
        [
            Column("Test", [test.subject for test in tests], "left"),
            Column("Result", F(f'IF(IFERROR({agrees},FALSE),"PASS","FAIL")'), "left key", "verdict", "out_verdicts"),
            Column("Found", [F(f"IF(NOW()>0,{test.formula})") for test in tests], key="found"),
            Column("Expected", [test.expected for test in tests], key="expected"),
            Column("Tolerance", [test.tolerance for test in tests], key="tolerance"),
        ],
        len(tests),
    )
    for area in (columns["verdict"], page.book.names["out_verdict"]):
        for word, colour in (("PASS", "#1E7B45"), ("FAIL", "#B8403A")):
            page.highlight(area, f'{area.row(0).cells}="{word}"', font_color=colour)


def build() -> bytes:
    book = Book("pmpxl self-test")
    page = book.page("Self-test", [38, 9, 18, 18, 11])
    _samples(book)
    _tests(page)
    stored = Workbook(book.to_bytes())
    verdict = stored.locate("out_verdict")
    stored.sheets[verdict.sheet].put((verdict.top, verdict.left), "NOT RUN", computed=True)
    return stored.to_bytes()
