"""Templates that would take all the memory or time there is. They are filled in one process, under a cap on both."""

import io
import subprocess
import sys
import zipfile

import pytest

from pmpxl.errors import PmpxlError
from pmpxl.reports.firm import limits, own_formulas
from tests.support.books import parts
from tests.support.firm import document_of, saved, workbook_of
from tests.support.helpers import ROOT

pytestmark = [pytest.mark.sweep, pytest.mark.xdist_group("runaways")]

BODY, SHEET = "word/document.xml", "xl/worksheets/sheet1.xml"
STEPS, GROWS, OUTPUT = "more than 5,000,000 steps", "grows past 1,000,000 characters", "the report passes"
LONG = '{% set a = "0123456789" %}' + "{% set a = a ~ a %}" * 15  # 327,680 characters


def word(*paragraphs):
    return saved(document_of(*paragraphs))


def looped(depth, *inside):
    return word(*["{%p for year in in_years %}"] * depth, *inside, *["{%p endfor %}"] * depth)


def doubled(start, step, end="{{ a }}"):
    return word(f"{{% set a = {start} %}}" + step * 60 + end)


def changed(template, new_parts):
    """Each new part is a list of its pieces."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in ({name: [part] for name, part in parts(io.BytesIO(template)).items()} | new_parts).items():
            with archive.open(name, "w") as part:
                part.writelines(pieces)
    return output.getvalue()


def padded(template, part, before, padding):
    start, _, end = parts(io.BytesIO(template))[part].partition(before)
    return changed(template, {part: [start, padding, before, end]})


def long_word(padding, before=b"<w:sectPr"):
    return padded(word("{{ unit }}"), BODY, before, padding)


def excel(*texts, name=None, array=None):
    def write(book, sheet):
        sheet.write_row("A1", texts)
        if name:
            book.define_name("table_design", name)
        if array:
            sheet.write_array_formula("A2:A3", "=1")

    return workbook_of(write)


def huge_array():
    sheet = parts(io.BytesIO(template := excel("{{ unit }}", array=True)))[SHEET]
    return changed(template, {SHEET: [sheet.replace(b'ref="A2:A3"', b'ref="A2:XFD1000000"')]})


def doubling_cells(rows):
    def write(book, sheet):
        sheet.write_column("A1", ["{{ unit }}", *(f"=REPLACE(A{row},1,0,A{row})" for row in range(1, rows))])

    return workbook_of(write)


PARAGRAPH = b"<w:p><w:r><w:t>" + b"Rain. " * 160 + b"</w:t></w:r></w:p>"
RUNAWAYS = {
    "six loops.docx": (lambda: looped(6, "x"), "limit"),
    "empty loops.docx": (lambda: looped(6), STEPS),
    "filtered loops.docx": (lambda: looped(3, "{%p for x in in_years if false %}", "{%p endfor %}"), STEPS),
    "loop over text.docx": (lambda: word(LONG + "{% for x in a %}{% for y in a %}{% endfor %}{% endfor %}"), STEPS),
    "search in a loop.docx": (lambda: word(LONG + '{% for x in a %}{% if "z" in a %}{% endif %}{% endfor %}'), STEPS),
    "deep loops.docx": (lambda: looped(30), "more than 15 loops"),
    "deep brackets.docx": (lambda: word("{{ " + "(" * 900 + "1" + ")" * 900 + " }}"), "nested too deeply"),
    "long sum.docx": (lambda: word("{{ 1" + "+1" * 150 + "}}{{ 1" + "+1" * 5000 + " }}"), "nested too deeply"),
    "text by tilde.docx": (lambda: doubled("unit", "{% set a = a ~ a %}"), GROWS),
    "text by plus.docx": (lambda: doubled("unit", "{% set a = a + a %}"), GROWS),
    "text by join.docx": (lambda: doubled("unit", "{% set a = a|join(a) %}"), GROWS),
    "text by block.docx": (lambda: doubled("unit", "{% set a %}{{ a }}{{ a }}{% endset %}"), OUTPUT),
    "list by plus.docx": (lambda: doubled("[1]", "{% set a = a + a %}"), GROWS),
    "list in list.docx": (lambda: doubled("1", "{% set a = [a, a] %}"), GROWS),
    "pairs in pairs.docx": (lambda: doubled("1", "{% set a = {1: (a, a)} %}"), GROWS),
    "number squared.docx": (lambda: doubled("9", "{% set a = a * a %}"), "a number passes 1E+100"),
    "long output.docx": (lambda: looped(2, "Rain. " * 1000), "30 MB of text"),
    "many paragraphs.docx": (lambda: looped(2, *[""] * 100), "1,000,000 paragraphs"),
    "many tables.docx": (lambda: looped(1, "{{ table_record }}"), "20,000 cells"),
    "many lists.docx": (lambda: looped(2, "{{ in_years }}"), "20,000 cells"),
    "many figures.docx": (lambda: looped(2, "{{ figure_record }}"), "300 figures"),
    "many tags.docx": (lambda: word("{{ unit }}" * 30_000), "200,000 characters"),
    "many openings.docx": (lambda: word("{{ " * 300_000), "half typed"),
    "40 MB.docx": (lambda: long_word(PARAGRAPH * 40_000), "30 MB of text"),
    "10 MB.docx": (lambda: long_word(PARAGRAPH * 10_000), "filled"),
    "one long paragraph.docx": (lambda: long_word(b"Rain. " * 1_500_000, b"</w:t>"), "more than 5 MB"),
    "empty paragraphs.docx": (lambda: long_word(b"<w:p/>" * 2_000_000), "1,000,000 paragraphs"),
    "pictures.docx": (lambda: changed(word("x"), {"word/media/a.bmp": [bytes(10**6)] * 201}), "more than 200 MB"),
    "many parts.xlsx": (lambda: changed(excel(), {f"{n}.png": [] for n in range(10_001)}), "10,000 pictures"),
    "40 MB.xlsx": (lambda: padded(excel("x"), SHEET, b"</sheetData>", b" " * 40_000_000), "30 MB of text"),
    "many cells.xlsx": (lambda: padded(excel("x"), SHEET, b"</row>", b"<c/>" * 2_000_000), "1,000,000 paragraphs"),
    "many lists.xlsx": (lambda: excel(*["{{ in_years }}"] * 3000), "20,000 cells"),
    "many figures.xlsx": (lambda: excel(*["{{ figure_record }}"] * 3000), "300 figures"),
    "many openings.xlsx": (lambda: excel("{{ " * 10_000), "half typed"),
    "huge name.xlsx": (lambda: excel(name="=Calc!$A$1:$XFD$1000000"), "cover more than 1,000,000 cells"),
    "doubling text.xlsx": (lambda: doubling_cells(60), "its formulas need more memory"),
    "long text.xlsx": (lambda: doubling_cells(20), "Calc!A15: the formula gives more than the 32,767"),
    "huge array.xlsx": (huge_array, "cover more than 1,000,000 cells"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runaways")
    for name, (make, _) in RUNAWAYS.items():
        (folder / name).write_bytes(make())
    command = [sys.executable, "-m", "tests.support.capped", folder]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", errors="replace", timeout=300)
    assert run.returncode == 0, run.stdout[-300:] + run.stderr[-2000:]
    return dict(line.split("\t") for line in run.stdout.splitlines())


@pytest.mark.parametrize("name", RUNAWAYS)
def test_it_is_stopped_by_its_limit(outcomes, name):
    assert RUNAWAYS[name][1] in outcomes[name]


def test_the_refusal_names_the_tag(outcomes):
    assert 'many figures.docx, paragraph 3 ("{{ figure_record }}")' in outcomes["many figures.docx"]
    assert '("{%p for year in in_years %}")' in outcomes["empty loops.docx"]


def test_formulas_that_outlast_their_time_are_stopped(monkeypatch):
    monkeypatch.setattr(limits, "FORMULA_SECONDS", 0)
    with pytest.raises(PmpxlError, match="its formulas take more than 0 seconds"):
        own_formulas.recalculated(excel("=1+1"), "firm.xlsx")
