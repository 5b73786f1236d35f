"""The verdicts on the papers' printed figures. The expected values are the papers' own."""

import pytest

from tests.support.books import Stored, formulas
from tools import build, published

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
    "Koutsoyiannis 2004": (34, set(), {"The same, with the exponent 1/5 as printed"}),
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


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return build.build_workbook(NAME, tmp_path_factory.mktemp("published"))


def test_no_verdict_changes_and_each_failure_has_its_reason(path):
    book, found = Stored(path), {}
    for paper in published.PAPERS:
        rows = list(book.book[paper.sheet].iter_rows(min_row=5, max_row=4 + len(paper.figures), values_only=True))
        by_verdict = {verdict: [row for row in rows if row[6] == verdict] for verdict in published.VERDICTS}
        agreeing, differing, misprinted = by_verdict.values()
        assert len(agreeing + differing + misprinted) == len(rows)
        assert all(row[7] for row in differing + misprinted)
        found[paper.sheet] = len(rows), {row[1] for row in differing}, {row[1] for row in misprinted}
    assert found == VERDICTS
    assert book["out_reproduced"] == [count - len(first | second) for count, first, second in VERDICTS.values()]


def test_what_stands_beside_a_printed_figure_is_live(path):
    live = formulas(path)
    for paper in published.PAPERS:
        cells = [f"{column}{5 + row}" for column in "DEFG" for row in range(len(paper.figures))]
        assert [cell for cell in cells if (paper.sheet, cell) not in live] == []
