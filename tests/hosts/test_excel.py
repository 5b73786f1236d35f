"""The add-in, as far as it can be tested with no Excel: linted, read back, and run in pyOpenVBA's interpreter."""

import pickle
import re
import subprocess
import sys

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import error
from pyvbaanalysis import analyze_office_file

from pmpxl.actions.menu_entries import MENU
from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.registry import Sample
from pmpxl.hosts.excel import checks, modules, server, xlam
from pmpxl.hosts.formulas import uses_pmpxl
from pmpxl.xlsx.workbook import Workbook
from tests.support.helpers import ROOT, near

INTERPRETER = "C:\\Users\\Zoë O'Neil & Co\\日本\\python.exe"
AUTOMATIC, MANUAL = -4105, -4135

FAKE_SERVER = """
Public Function CallUDF(script, functionName, values)
    Dim each1, heard
    If Not IsEmpty(Reply) Then
        CallUDF = Reply
        Exit Function
    End If
    heard = script & "." & functionName
    For Each each1 In values
        If IsArray(each1) Then heard = heard & "|rows" & UBound(each1, 1) Else heard = heard & "|" & CStr(each1)
    Next
    CallUDF = heard
End Function
"""
FAKE_START = """
Public Reply As Variant
Public Starts As Long
Public Broken As Boolean
Public Function PmpxlServer() As Object
    Starts = Starts + 1
    If Broken Then Err.Raise 1000, "pmpxl", "Python is gone."
    Set PmpxlServer = New FakeServer
End Function
"""
# The interpreter's workbook, with the members that it lacks. Reading its sheets notes the state of calculation.
FAKE_BOOK = """
Public IsAddin As Boolean, Saved As Boolean, Link As String, Seen As String
Public Function Names()
    Set Names = ActiveWorkbook.Names
End Function
Public Function Worksheets()
    Seen = Application.Calculation & " " & Application.EnableEvents
    Set Worksheets = ActiveWorkbook.Worksheets
End Function
Public Function LinkSources(kind)
    If Link <> "" Then LinkSources = Array(Link)
End Function
Public Sub ChangeLink(old, replacement, kind)
    Link = "mended"
    Saved = False
End Sub
"""


@pytest.fixture(scope="module")
def add_in(tmp_path_factory):
    path = tmp_path_factory.mktemp("excel") / xlam.NAME
    path.write_bytes(xlam.build(INTERPRETER, MENU))
    return path


@pytest.fixture(scope="module")
def vba(add_in):
    """The modules, as oletools reads them from the file."""
    found = {name.partition(".")[0]: code for _, _, name, code in VBA_Parser(str(add_in)).extract_macros()}
    return {name: re.sub(r"(?m)^Attribute .*\n", "", code.replace("\r\n", "\n")) for name, code in found.items()}


@pytest.fixture
def run(vba):
    """Runs the body of a VBA function beside the add-in's own modules; only the start of Python is faked."""

    def run(body):
        excel = ExcelApplication()
        excel.add_workbook()
        excel.add_module(FAKE_SERVER, name="FakeServer", kind="class")
        excel.add_module(FAKE_BOOK, name="FakeBook", kind="class")
        excel.add_module(FAKE_START, name="FakeStart")
        for name in ("PmpxlFunctions", "PmpxlCalls", "PmpxlSettings", "PmpxlRepairs"):
            excel.add_module(vba[name], name=name)
        excel.add_module(f"Function Trial()\n{body}\nEnd Function", name="Trials")
        return excel.run("Trial")

    return run


def test_the_vba_lints_clean(add_in):
    assert {name: found for name, found in analyze_office_file(add_in).items() if found} == {}


def test_it_reads_back_whole(vba):
    written = modules.standard_modules(INTERPRETER) | {"ThisWorkbook": modules.source("ThisWorkbook.cls")}
    assert {name: code for name, code in vba.items() if code.strip()} == written
    assert all(line.isascii() and len(line) <= 1023 for code in vba.values() for line in code.splitlines())


def test_nothing_that_a_user_opens_can_choose_the_code(vba, run):
    assert run("Trial = PmpxlInterpreter()") == INTERPRETER
    starting = "\n".join(vba[name] for name in ("PmpxlPython", "PmpxlSettings", "PmpxlCalls", "PmpxlFunctions"))
    assert (
        re.findall(r"ActiveWorkbook|ThisWorkbook|Caller|Environ|GetConfig|\.conf\b|Open |Shell|CurDir", starting) == []
    )


def test_python_s_flags_ignore_the_workbook_s_folder_and_the_environment(folder, monkeypatch):
    (folder / "xlwings.py").write_text("print('planted')", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(folder))
    flags, code = server.SERVER_ARGUMENTS.split(" -c ")
    code = code.strip('"').replace("xlwings.serve('$(CLSID)')", "print(xlwings.__name__)")
    assert subprocess.check_output([sys.executable, *flags.split(), "-c", code], cwd=folder).strip() == b"xlwings"


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_names_and_help_are_within_excel_s_limits(function, vba):
    names = [argument.host_name for argument in function.arguments]
    assert not any(re.fullmatch(r"[A-Z]{1,3}\d+|R\d*C?\d*|C\d*", name.upper()) for name in (function.name, *names))
    assert function.name.lower() not in names and len(names) + sum(map(len, names)) <= 254
    for text in (function.description, *(argument.help for argument in function.arguments)):
        assert 0 < len(text) <= 255 and modules.literal(text) in vba["PmpxlHelp"]


def test_every_wrapper_passes_its_arguments_in_order(run):
    calls, expected = [], []
    for name, function in FUNCTIONS.items():
        count = len(function.arguments) + 2 * function.arguments[-1].repeats
        numbers = [str(number) for number in range(1, count + 1)]
        calls.append(f'Trial = Trial & {name}({", ".join(numbers)}) & " "')
        expected.append("|".join([f"pmpxl.udfs.{name}", *numbers]))
    assert run("\n".join(calls)).split() == expected


def test_ranges_go_as_values_and_omitted_arguments_as_blanks(run):
    body = 'Range("A1:A3").Value = 5: Trial = PMP_HERSHFIELD(Range("{}"), , Range("A2"))'
    assert run(body.format("A1:A2")) == "pmpxl.udfs.PMP_HERSHFIELD|rows2||5"
    assert run(body.format("A:A")) == "pmpxl.udfs.PMP_HERSHFIELD|rows3||5"
    assert "Error 2023" in run(body.format("A1:A2,C1:C2"))


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('Reply = "#NUM! why": Trial = CStr(HERSHFIELD_KM(1))', "Error 2036"),
        ('Reply = "#VALUE! why": Trial = CStr(HERSHFIELD_KM(1))', "Error 2015"),
        ('Reply = "OK": Trial = HERSHFIELD_KM(1)', "OK"),
        ('Reply = Array(2.5, "#NUM! x"): r = HERSHFIELD_KM(1): Trial = r(0) & CStr(r(1))', "2.5Error 2036"),
        (
            'Dim t(1, 1): t(0, 1) = 7: t(1, 1) = "#VALUE! x": Reply = t\n'
            "r = HERSHFIELD_KM(1): Trial = r(0, 1) & CStr(r(1, 1))",
            "7Error 2015",
        ),
        ("Broken = True: r = HERSHFIELD_KM(1): r = HERSHFIELD_KM(1): Trial = CStr(r) & Starts", "Error 20421"),
        ('Broken = True: Trial = PMP_WHY("X")', "pmpxl cannot start Python. Python is gone. Run: pmpxl doctor"),
    ],
)
def test_failures_become_real_errors(run, body, expected):
    assert run(body) == expected


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        (r'PmpxlIsStaleLink("C:\Users\other\XLSTART\PMPXL.xlam", "D:\pmpxl.xlam")', True),
        (r'PmpxlIsStaleLink("https://example.org/a/pmpxl.xlam", "D:\pmpxl.xlam")', True),
        (r'PmpxlIsStaleLink("d:\pmpxl.xlam", "D:\pmpxl.xlam")', False),
        (r'PmpxlIsStaleLink("C:\not_pmpxl.xlam", "D:\pmpxl.xlam")', False),
        ('PmpxlIsOurs("=1+_xludf.gev_fit(A1:A9)")', True),
        ('PmpxlIsOurs("=MY_GEV_FIT(A1:A9)")', False),
    ],
)
def test_what_is_repaired(run, call, expected):
    assert run(f"Trial = {call}") is expected


@pytest.mark.parametrize(
    ("entry", "reading"),
    [
        ('Range("A1").Formula', 'Range("A1").Formula'),
        ('Range("A1:B2").Formula', 'Range("B2").Formula'),
        ('Range("A1:A3").FormulaArray', 'Range("A3").FormulaArray'),
        ('ActiveWorkbook.Names.Add("mine", "=1").RefersTo', 'ActiveWorkbook.Names("mine").RefersTo'),
    ],
)
def test_every_formula_of_ours_is_entered_again_whatever_it_shows(run, entry, reading):
    """The interpreter cannot hold a call of an add-in's function in a cell, so the name stands in quotes."""
    body = f"""
        {entry} = "=IF(TRUE,LEFT(1,0),""_xludf.GEV_FIT("")"
        Range("D1").Formula = "=IF(TRUE,1,""_xludf.THEIRS("")"
        PmpxlRepair New FakeBook
        Trial = {reading} & Range("D1").Formula & Application.Calculation & Application.EnableEvents
    """
    assert run(body) == f'=IF(TRUE,LEFT(1,0),"GEV_FIT(")=IF(TRUE,1,"_xludf.THEIRS("){AUTOMATIC}True'


@pytest.mark.parametrize(
    ("link", "mode", "expected"),
    [
        ("C:\\other\\pmpxl.xlam", AUTOMATIC, f"mended {MANUAL} False, {AUTOMATIC} True"),
        ("C:\\other\\pmpxl.xlam", MANUAL, f"mended {MANUAL} False, {MANUAL} True"),
        ("C:\\costs.xlsx", AUTOMATIC, f"C:\\costs.xlsx {AUTOMATIC} True, {AUTOMATIC} True"),
    ],
)
def test_calculation_is_paused_only_for_a_workbook_of_ours(run, link, mode, expected):
    body = f"""
        Set book = New FakeBook: book.Link = "{link}": book.Saved = True: Application.Calculation = {mode}
        PmpxlRepair book
        Trial = book.Link & " " & book.Seen & ", " & Application.Calculation & " " & book.Saved
    """
    assert run(body) == expected


def test_the_array_formulas_that_we_ship_can_be_entered_again():
    """FormulaArray takes 255 characters at most."""
    for path in (*ROOT.glob("templates/*.xlsx"), ROOT / "workbooks" / "self_test.xlsx"):
        every = [each for sheet in Workbook.open(path).sheets.values() for each in sheet.formulas()]
        assert [each.text for each in every if each.is_array and len(each.text) > 254 and uses_pmpxl(each.text)] == []


def test_one_failure_of_macro_options_does_not_lose_the_rest(vba):
    described = []

    class Host(VBAObject):
        @method
        def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
            if Macro.endswith(f"!{next(iter(FUNCTIONS))}"):
                raise error(1004)
            return described.append(Macro.partition("!")[2]) or 0

    excel = ExcelApplication()
    excel.add_workbook()
    excel.add_module(vba["PmpxlHelp"], name="PmpxlHelp")
    excel.add_module(
        "Public Application\nSub Trial(host)\nSet Application = host\nPmpxlDescribe\nEnd Sub", name="Trials"
    )
    excel.run("Trial", Host())
    assert described == list(FUNCTIONS)[1:]


def test_xlwings_answers_every_call_as_the_add_in_makes_it():
    calls = [
        (name, [each.rows if isinstance(each, Sample) else each for each in function.example.arguments], True)
        for name, function in FUNCTIONS.items()
    ]
    calls.append(("HERSHFIELD_KM", [((10.0,), (-2146826246,), (20.0,), (30.0,))], True))
    script = [sys.executable, ROOT / "tests" / "support" / "xlwings_on_linux.py"]
    *results, refused = pickle.loads(subprocess.check_output(script, input=pickle.dumps(calls)))["results"]
    assert refused.startswith("#VALUE! Cell 2 of data is the error #N/A")
    for function, result in zip(FUNCTIONS.values(), results, strict=True):
        row, column = function.example.cell or (1, 1)
        result = result[row - 1] if isinstance(result, list) and isinstance(result[0], list) else result
        result = result[column - 1] if isinstance(result, list) else result
        assert result == near(function.example.expected, rel=function.example.tolerance)


def test_install_twice_then_uninstall_leaves_only_what_was_there(pmpxl, folder, monkeypatch):
    monkeypatch.setenv("APPDATA", str(folder))
    startup = folder / "Microsoft" / "Excel" / "XLSTART"
    assert "FAULT Excel add-in" in pmpxl("doctor", "--excel", fails=True).out
    pmpxl("install", "--excel")
    (startup / "PERSONAL.XLSB").write_bytes(b"mine")
    pmpxl("install", "--excel")
    assert xlam.is_current(startup / xlam.NAME, sys.executable, MENU)
    assert not xlam.is_current(startup / xlam.NAME, INTERPRETER, MENU)
    pmpxl("uninstall", "--excel")
    assert [path.name for path in folder.rglob("*") if path.is_file()] == ["PERSONAL.XLSB"]


def test_another_file_of_the_same_name_is_left_alone(pmpxl, folder):
    (folder / xlam.NAME).write_bytes(b"mine")
    assert "--force" in pmpxl("install", "--excel", "--to", folder, fails=True).err
    assert "Nothing" in pmpxl("uninstall", "--excel", "--to", folder).out
    assert (folder / xlam.NAME).read_bytes() == b"mine"


def faults(monkeypatch, **registry):
    """`registry` has the values by their names, under whatever key."""
    monkeypatch.setattr(checks, "machine_setting", lambda _, name: registry.get(name, ""))
    monkeypatch.setattr(checks, "try_python", lambda _: (False, ""))
    return "\n".join(str(finding) for finding in checks.diagnose(MENU) if not finding.is_sound)


def test_doctor_recognises_the_store_edition(folder, monkeypatch):
    (folder / "Packages" / "Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
    monkeypatch.setenv("LOCALAPPDATA", str(folder))
    found = faults(monkeypatch)
    assert "Excel's edition" in found and "Python's edition" not in found


@pytest.mark.parametrize("rule", ["D4F940AB-401B-4EFC-AADC-AD5F3C50688A", "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B"])
@pytest.mark.parametrize(("mode", "blocks"), [("0", False), ("1", True), ("2", False), ("6", True)])
def test_doctor_knows_defender_s_rules_from_group_policy_and_from_intune(monkeypatch, rule, mode, blocks):
    """From Microsoft's reference of the rules. The modes are off, block, audit and warn."""
    for registry in ({rule: mode}, {"ASRRules": f"3b576869-a4ec-4529-8536-b80a7769e899=1|{rule.lower()}={mode}"}):
        found = faults(monkeypatch, **registry)
        assert found.count("Microsoft Defender") == found.count(rule) == blocks


@pytest.mark.parametrize(("build", "is_fault"), [("win-arm64", True), ("win-amd64", False)])
def test_doctor_explains_windows_on_arm(monkeypatch, build, is_fault):
    monkeypatch.setattr(checks.sysconfig, "get_platform", lambda: build)
    assert ("Windows installer (64-bit)" in faults(monkeypatch, PROCESSOR_ARCHITECTURE="ARM64")) == is_fault
