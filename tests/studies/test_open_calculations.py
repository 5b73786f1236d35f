"""What a reviewer finds on clicking, read with openpyxl."""

import re
import zipfile
from functools import cache

import openpyxl
import pytest

from pmpxl.functions import FUNCTIONS
from pmpxl.hosts import headless
from pmpxl.studies.templates import NAMES
from tests.support.helpers import ROOT
from tests.support.varied import Computed, record

every_template = pytest.mark.parametrize("template", NAMES)
EXAMPLES = ("central_park", "colorado", "jfk_physical", "jfk_idf", "boulder_creek")
every_study = pytest.mark.parametrize(
    "path", [*(f"templates/{name}.xlsx" for name in NAMES), *(f"workbooks/{name}.xlsx" for name in EXAMPLES)]
)
LONGEST_FORMULA, SHORTEST_PHRASE = 200, 12
TEXT = re.compile(r'"(?:[^"]|"")*"')
# With its texts emptied: a literal, a comparison and a literal, which are the whole of an argument or of the formula.
LITERAL = r'(?:""|-?\d+(?:\.\d+)?|TRUE|FALSE)'
TWO_LITERALS = re.compile(rf"(?:^=|[(,]){LITERAL}(?:<>|<=|>=|[=<>]){LITERAL}(?:[,)]|$)")


@cache
def blank(template):
    return openpyxl.load_workbook(ROOT / "templates" / f"{template}.xlsx")


def formula(template, name):
    sheet, cells = next(blank(template).defined_names[name].destinations)
    value = blank(template)[sheet][cells.replace("$", "").partition(":")[0]].value
    return getattr(value, "text", value)


def formulas(sheet):
    return [
        getattr(cell.value, "text", cell.value) for row in sheet.iter_rows() for cell in row if cell.data_type == "f"
    ]


@every_template
def test_nothing_is_hidden_and_no_sheet_is_of_echoes(template):
    book = blank(template)
    assert {sheet.sheet_state for sheet in book} == {"visible"} and book.sheetnames[-1] == "Workings"
    for sheet in book:
        assert not any(line.hidden for line in (*sheet.row_dimensions.values(), *sheet.column_dimensions.values()))
        echoes = [each for each in formulas(sheet) if re.fullmatch(r"=\w+![B-Z][$0-9]+", each)]  # A has labels
        assert echoes == []


@cache
def formulas_by_cell(path):
    book = openpyxl.load_workbook(ROOT / path, read_only=True)
    cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
    found = {
        f"{sheet}!{cell.coordinate}": getattr(cell.value, "text", cell.value)
        for sheet, cell in cells
        if cell.data_type == "f"
    }
    book.close()
    assert len(found) > 1000
    return found


def is_too_long(formula):
    """Return whether a formula is over the limit, without the words of its sentences."""
    counted = TEXT.sub(lambda text: "" if len(text[0]) - 2 >= SHORTEST_PHRASE else text[0], formula)
    return len(counted) > LONGEST_FORMULA


def compares_two_literals(formula):
    return bool(TWO_LITERALS.search(TEXT.sub('""', formula)))


def hides_a_failure(formula):
    return bool(re.fullmatch(r'=IFERROR\(.*,""\)', formula))


@every_study
def test_every_formula_is_short_and_has_no_dead_branch(path):
    found = formulas_by_cell(path)
    assert [cell for cell, each in found.items() if is_too_long(each)] == []
    assert [cell for cell, each in found.items() if compares_two_literals(each)] == []


@every_template
def test_no_result_turns_a_failure_into_a_blank(template):
    found = formulas_by_cell(f"templates/{template}.xlsx")
    assert [cell for cell, each in found.items() if hides_a_failure(each) and not cell.startswith("Workings!")] == []


@pytest.mark.parametrize(
    ("rule", "fault", "sound"),
    [
        (is_too_long, "=" + "A1+" * 66 + "A1", "=" + "A1+" * 66 + "1"),
        (is_too_long, "=" + '"eleven long"&' * 15 + "A1", "=" + '"twelve long."&' * 15 + "A1"),
        (is_too_long, '=IF(A1="",' + "B1+" * 70 + '1,"")', '=IF(A1="","' + "B1+" * 70 + '1","")'),
        (compares_two_literals, '=IF("ARR"="Your own",A1,B1)', '=IF(C1="Your own",A1,B1)'),
        (compares_two_literals, '=IF(AND(1>1,A1<>""),A1,"")', '=IF(AND(B1>1,1<=ROWS(A1:A9)),A1,"")'),
        (compares_two_literals, '=IF(""="",A1,B1)', '=IF(A1&""="",A1,B1)'),
        (compares_two_literals, "=48<=24.0", '="(48<=24.0)"'),
        (hides_a_failure, '=IFERROR(A1/B1,"")', "=IFERROR(A1/B1,calc_no_value)"),
    ],
)
def test_each_rule_finds_a_planted_fault_and_passes_its_like(rule, fault, sound):
    assert rule(fault) and not rule(sound)


@pytest.mark.parametrize(
    ("template", "name", "method"),
    [
        ("station", "out_design_depth", "GEV_QUANTILE(in_return_period,out_location,out_scale,out_shape)"),
        ("station", "out_design_depths", "GEV_QUANTILE($A$"),
        ("station", "out_mean", "AVERAGE(calc_record)"),
        ("station", "calc_point_pmp", "calc_adjusted_mean+calc_km*calc_adjusted_sd"),
        ("station", "out_station_km", "HERSHFIELD_KM(calc_record)"),
        ("regional", "out_means", "AVERAGE(INDEX(in_network,0,"),
        ("regional", "out_station_kms", "HERSHFIELD_KM_FROM_STATS(B"),
        ("physical", "out_maximised", "PMP_PHYSICAL(B"),
        ("catchment", "out_gauge_means", "AVERAGE(INDEX(in_gauge_maxima,0,"),
        ("catchment", "calc_gauge_depths_0", "GEV_QUANTILE(calc_periods,E"),
        ("catchment", "out_point_hershfield", "+out_km_hershfield*C"),
        ("catchment", "calc_thiessen", "THIESSEN_WEIGHTS(calc_latitudes,"),
        ("idf", "out_model_depths", "IDF_DEPTH("),
    ],
)
def test_a_key_result_shows_its_method(template, name, method):
    assert method in formula(template, name)


@pytest.mark.parametrize(
    "edits",
    [{}, {"in_duration_h": 0.5}, {"in_duration_h": 9, "in_area_km2": 420}, {"in_wmo_km": 12, "in_sd_max_factor": 1.2}],
)
def test_the_wmo_steps_end_at_the_function(edits):
    book = Computed(
        "station",
        **record("station", 3) | edits | {"in_maxima": [each / 8 for each in record("station", 3)["in_maxima"]]},
    )
    assert book["calc_wmo_pmp"] == pytest.approx(book["out_pmp_wmo"], rel=1e-12)


@every_template
@pytest.mark.parametrize("answer", ["Python did not start.", None], ids=["a message", "an error"])
def test_when_python_fails_the_summary_says_so_and_no_check_passes(monkeypatch, template, answer):
    refused = headless.call("GEV_QUANTILE")
    monkeypatch.setattr(headless, "call", lambda *_: [[answer]] if answer else refused)
    book = Computed(template, **record(template, 0)).book
    assert book.value("Summary!A1") == "The pmpxl add-in is not working"
    assert {result for _, result, _ in book.read("table_checks")} == {"Not checked"}


def test_names_and_codes_choose_the_same_fit():
    by_name, by_code = (
        Computed("station", **record("station", 1), in_distribution=distribution, in_method=method)
        for distribution, method in (("Gumbel", "Maximum likelihood"), ("gumbel", "ml"))
    )
    assert by_name["out_design_depth"] == by_code["out_design_depth"] == by_name["out_fit_depths"][7]


def test_the_station_study_makes_few_calls():
    text = " ".join(each for sheet in blank("station") if sheet.title != "Checks" for each in formulas(sheet))
    assert 50 < sum(name in FUNCTIONS for name in re.findall(r"(\w+)\(", text)) <= 250


@pytest.mark.sweep
def test_axis_titles_and_print_areas_follow_the_study(pmpxl, folder):
    def saved(source, *settings):
        pmpxl("recalc", source, "-o", folder / "now.xlsx", "--force", *(f"--set={each}" for each in settings))
        with zipfile.ZipFile(folder / "now.xlsx") as archive:
            chart = archive.read("xl/charts/chart1.xml").decode()
        return chart, {sheet.title: sheet.print_area for sheet in openpyxl.load_workbook(folder / "now.xlsx")}

    chart, printed = saved(ROOT / "workbooks" / "central_park.xlsx", "in_units=in")
    assert "Rainfall depth (in)" in chart
    assert (printed["Own tables"], printed["Workings"]) == ("'Own tables'!$M$1", "'Workings'!$R$1")
    _, later = saved(ROOT / "workbooks" / "central_park.xlsx", "in_pattern=1,2,1", "in_storm_step_min=30")
    assert not later["Own tables"]
    assert int(later["Design storm"].rpartition("$")[2]) - int(printed["Design storm"].rpartition("$")[2]) == 24
