"""The verdicts on the papers' printed figures. The expected values are the papers' own."""

import re
from collections import Counter

import pytest

from pmpxl.functions import call
from pmpxl.hosts import headless
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored, formulas
from workbooks import build, published
from workbooks.published.paper import ARITHMETIC, EVIDENCE, INDEPENDENT

NAME = "workbooks/published_results.xlsx"
STATIONS = ("Siah Ab", "Kord Kooy", "Ziarat", "Ghaz Mahalleh", "Shast Kelateh", "Edareh Gorgan", "Gorgan")
# For each sheet: how many figures it has, those that do not reproduce, and the misprints.
VERDICTS = {
    "Koutsoyiannis 1999": (
        50,
        {
            "Psi for mean 0 and SD 1",
            "Chance that 95,000 years stay below 15",
            "Case 0: theoretical Km",
            "Athens: PMP with Km 17.2, mm",
            "Athens: the 60,000-year depth, mm",
        },
        {"Athens: psi of k"},
    ),
    "Dhar and Kamte": (8, {f"Km = {km}: return period, as a power of ten" for km in (12, 15)}, set()),
    "Koutsoyiannis 2004": (46, {"SD of the shapes, by L-moments"}, {"The same, with the exponent 1/5 as printed"}),
    "Vivekanandan and Roy": (
        225,
        {"KS critical value, 31 years"},
        {"Daily, PWM, 1,000 years: SE", "Location weight 1 of 4"}
        | {"Scale weight 1 of 2", "Scale weight 2 of 2", "Scale weight 2 of 6"},
    ),
    "Afzali-Gorouh 2018": (
        85,
        {f"{station}: standard PMP, full procedure" for station in STATIONS}
        | {"Ziarat: standard PMP, overridden", "Shast Kelateh: standard PMP, overridden"}
        | {"Siah Ab: modified PMP, as the paper states it"},
        {"Ziarat: own Km", "Shast Kelateh: standard PMP / largest", "Modified PMP: largest"},
    ),
    "WMO example": (6, set(), set()),
}
# For each sheet: the figures that reproduce as independent, arithmetic, recovered and inferred.
REPRODUCED = {
    "Koutsoyiannis 1999": (29, 5, 0, 10),
    "Dhar and Kamte": (2, 3, 1, 0),
    "Koutsoyiannis 2004": (10, 21, 2, 11),
    "Vivekanandan and Roy": (78, 4, 137, 0),
    "Afzali-Gorouh 2018": (23, 34, 1, 14),
    "WMO example": (6, 0, 0, 0),
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return build.build_workbook(NAME, tmp_path_factory.mktemp("published"))


def figures(book):
    """Each paper, figure and row number, with the row's stored values."""
    for paper in published.PAPERS:
        for number, figure in enumerate(paper.figures, start=5):
            yield paper, figure, number, [cell.value for cell in book.book[paper.sheet][number]]


def test_no_verdict_changes_and_each_failure_has_its_reason(path):
    book, found = Stored(path), {}
    for paper in published.PAPERS:
        rows = list(book.book[paper.sheet].iter_rows(min_row=5, max_row=4 + len(paper.figures), values_only=True))
        by_verdict = {verdict: [row for row in rows if row[6] == verdict] for verdict in published.VERDICTS}
        agreeing, differing, misprinted = by_verdict.values()
        assert len(agreeing + differing + misprinted) == len(rows)
        assert all(row[8] for row in differing + misprinted)
        found[paper.sheet] = len(rows), {row[1] for row in differing}, {row[1] for row in misprinted}
    assert found == VERDICTS
    assert book["out_reproduced"] == [count - len(first | second) for count, first, second in VERDICTS.values()]


def test_what_stands_beside_a_printed_figure_is_live(path):
    live = formulas(path)
    for paper in published.PAPERS:
        cells = [f"{column}{5 + row}" for column in "DEFG" for row in range(len(paper.figures))]
        assert [cell for cell in cells if (paper.sheet, cell) not in live] == []


def test_the_summary_counts_the_kinds_of_evidence_apart(path):
    book = Stored(path)
    rows = [(paper.sheet, row[7], row[6]) for paper, _, _, row in figures(book)]
    by_sheet, overall = Counter(rows), Counter(row[1:] for row in rows)
    found = {sheet: tuple(by_sheet[sheet, kind, published.AGREES] for kind in EVIDENCE) for sheet in REPRODUCED}
    assert found == REPRODUCED
    assert list(zip(*(book[f"out_{kind.lower()}"] for kind in EVIDENCE), strict=True)) == list(found.values())
    assert book["out_kinds"] == list(EVIDENCE)
    for name, verdict in zip(("reproduced", "not_reproduced", "misprints"), published.VERDICTS, strict=True):
        assert book[f"out_kind_{name}"] == [overall[kind, verdict] for kind in EVIDENCE]
        assert sum(book[f"out_kind_{name}"]) == sum(book[f"out_{name}"])
    assert book["out_kind_figures"] == [sum(row[1] == kind for row in rows) for kind in EVIDENCE]


def test_wrong_pmpxl_functions_move_every_row_but_the_arithmetic(path, monkeypatch):
    """The error is both a factor and an offset, so that neither a ratio nor a difference cancels it."""

    def wrong(name, *arguments):
        result = call(name, *arguments)
        return [[cell * 1.01 + 0.01 if isinstance(cell, float) else cell for cell in row] for row in result]

    monkeypatch.setattr(headless, "call", wrong)
    calculation = headless.Calculation(Workbook(path.read_bytes()))
    for paper, figure, number, row in figures(Stored(path)):
        computed = calculation.value(paper.sheet, number, 4)
        assert isinstance(computed, float), figure
        assert (computed == pytest.approx(row[3], rel=1e-9)) == (row[7] == ARITHMETIC), figure


def test_an_independent_row_is_not_given_its_own_answer(path):
    """Neither in its formula nor in a column of inputs that the formula names."""
    found = []
    for paper, figure, _, row in figures(Stored(path)):
        if row[7] == INDEPENDENT:
            words = re.findall(r"[\w.]+", figure.computed)
            given = [float(word) for word in words if re.fullmatch(r"[\d.]+", word)]
            given += [cell for word in words for cell in paper.inputs.get(word, ())]
            if float(figure.printed) in given:
                found.append((paper.sheet, figure.subject))
    # This one is a coincidence: the depth is 500 mm, and the basin's area is 500 km2.
    assert found == [("WMO example", "24 h: point PMP, mm")]
