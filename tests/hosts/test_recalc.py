"""`pmpxl recalc` on workbooks that others wrote. [10, 20, 30] has mean 20 and SD 10."""

import io
import re
import weakref
import zipfile

import openpyxl
import pytest
import xlsxwriter

from pmpxl.hosts.recalc import recalculate
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored, formulas, parts
from tests.support.helpers import ROOT


@pytest.fixture
def computed(pmpxl, folder):
    def compute(write, *flags, patch=None):
        with xlsxwriter.Workbook(folder / "in.xlsx") as book:
            sheet = book.add_worksheet("Bob's data")
            sheet.write_column("A1", ["Rain", 10, 20, 30])
            book.define_name("rain", "='Bob''s data'!$A$1:$A$9")
            write(sheet)
        if patch:
            content = parts(folder / "in.xlsx")
            with zipfile.ZipFile(folder / "in.xlsx", "w") as archive:
                for name, xml in content.items():
                    archive.writestr(name, patch(xml) if "worksheets/" in name else xml)
        run = pmpxl("recalc", folder / "in.xlsx", "-o", folder / "out.xlsx", *flags, fails="--strict" in flags)
        return Stored(folder / "out.xlsx").book.active, run.err

    return compute


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("PMP_HERSHFIELD(A:A)", 170),
        ("pmp_hershfield(rain,Z9)", 170),
        ("PMP_HERSHFIELD(rain,,1.1)", 187),
        ("PMP_HERSHFIELD({10,20,30},SUM(1,,1),)", 40),
        ("[1]!PMP_HERSHFIELD(rain)", 170),
        ("'C:\\Users\\Zoë (old)\\XLSTART\\pmpxl.xlam'!PMP_HERSHFIELD(rain)", 170),
        ("'file:///opt/pmpxl.xlam'#$PMP_HERSHFIELD(rain)", 170),
        ("PMP_HERSHFIELD( rain ,\n ,1.1)", 187),
        ("_xludf.PMP_HERSHFIELD(rain)", 170),
        ('IFERROR(GEV_QUANTILE(0.5,40,12,0),"[1]!GEV_FIT(,,)")', "[1]!GEV_FIT(,,)"),
        ("PMP_HERSHFIELD(rain,A2:A4)", 120),
        ("INDEX(PMP_HERSHFIELD(rain,A2:A4),3,1)", 320),
        ("SUMPRODUCT(--ISNUMBER(rain))", 3),
        ("PMP_HERSHFIELD(rain)>1", True),
        ("DATE(2020,1,2)+1", 43833),
        ('IFERROR(SUM(#REF!$A$1:$A$3),"#REF!A1")', "#REF!A1"),
        ("IFERROR(CEILING(1E+308,1E-308),-1)", -1),
    ],
)
def test_formula(computed, formula, expected):
    sheet, err = computed(lambda sheet: sheet.write_formula("C1", f"={formula}", None, -1))
    assert sheet["C1"].value == pytest.approx(expected)
    assert (sheet["C2"].value, err) == (None, "")


def with_table(sheet):
    columns = [{"header": "N"}, {"header": "Rain [mm]"}, {"header": "Twice"}]
    rows = [[1, 10], [2, 35], [3, 20], [4, 50], [5, 42]]
    sheet.add_table("E1:G7", {"name": "Storms", "columns": columns, "data": rows, "total_row": True})
    sheet.write_column("G2", ["=Storms[[#This Row],[Rain '[mm']]]*2"] * 5)
    sheet.write("F7", 1000)


# The engine alone gets each of these wrong.
CORRECTED = {
    "SUM(Storms[Rain '[mm']])": 157,
    "IFERROR(MAX(storms[twice]),0)": 100,
    "SUM(Storms[[N]:[Twice]])+ROWS(Storms)+ROWS(Storms[])": 496,
    "SUM(Storms[[#Data],[#Totals],[Rain '[mm']]])": 1157,
    "Storms[[#Headers],[N]]&ROWS(Storms[#All])": "N7",
    "SUM(Storms[N]:Storms[Twice])": 486,
    "ROUND(PMP_HERSHFIELD(Storms[N],2),2)": 6.16,
    "LOOKUP(2,1/(F2:F6>25),E2:E6)": 5,
    "LOOKUP(9.9E+307,rain)": 30,
    "LOOKUP(3.5,E2:F6)": 20,
    "IFERROR(LOOKUP(0,E2:E6),-1)": -1,
    "MATCH(9.9E+307,F1:F6)": 6,
    'TEXT(12345.6,"0.00E+00")': "1.23E+04",
    'TEXT(-0.00995,"0.0E+0")&TEXT(0,"0E+00")': "-1.0E-20E+00",
    'TEXT(0.1+0.2,"General")&TEXT(1234.56," #,##0.0")': "0.3 1,234.6",
    '"D="&(0.1+0.2)': "D=0.3",
    '"D=" & 0.1+0.2 & Z9 & "A1 5%" = "D=0.3A1 5%"': True,
    'ROUND(-0.01,1)&" "&1E+21&" "&0.00001&" "&TRUE': "0 1E+21 0.00001 TRUE",
    'CONCATENATE("D=",1/3)&LEN(0.1+0.2)': "D=0.3333333333333333",
    "COUNT(1,1/0)": 1,
    "2*COUNT(rain,NA(),GUMBEL_QUANTILE(0.5,40,12))": 6,
    "SUMPRODUCT(ABS(F2:F6-30))": 67,
    "SUMPRODUCT(ROUND(EXP(GAMMALN(E2:E6)),0))": 34,
    'SUMPRODUCT(LEN(SUBSTITUTE(F2:F6,"0","")))': 7,
}


def test_formulas_that_people_add(computed):
    def write(sheet):
        with_table(sheet)
        sheet.write_column("C1", [f"={formula}" for formula in CORRECTED])

    sheet, err = computed(write)
    assert dict(zip(CORRECTED, (cell.value for cell in sheet["C"]), strict=True)) == CORRECTED
    assert err == ""


def test_a_column_that_a_table_lacks_is_an_error(computed):
    sheet, err = computed(lambda sheet: (with_table(sheet), sheet.write("C1", "=SUM(Storms[Snow])")))
    assert sheet["C1"].value == "#REF!" and "C1 #REF!" in err


def test_a_formula_that_cannot_be_read_is_named(pmpxl, folder):
    with xlsxwriter.Workbook(folder / "in.xlsx") as book:
        book.add_worksheet("Data").write("B2", "=PMP_HERSHFIELD(A1:A9")
    assert "Mend Data!B2" in pmpxl("recalc", folder / "in.xlsx", "-o", folder / "out.xlsx", fails=True).err


def test_array_formulas_keep_their_size(computed):
    def write(sheet):
        sheet.write_array_formula("C1:C2", "{=PMP_HERSHFIELD(rain,A2:A4)}")
        sheet.write_array_formula("D1:D4", "{=PMP_HERSHFIELD(rain,A2:A4)}")
        sheet.write_formula("E1", "=C2+1")

    sheet, _ = computed(write)
    assert [cell.value for cell in sheet["C"]] == [120, 220, None, None]
    assert [cell.value for cell in sheet["D"]] == [120, 220, 320, "#N/A"]
    assert sheet["E1"].value == 221


def test_a_dynamic_array_takes_the_size_of_its_result(computed):
    sheet, _ = computed(lambda sheet: sheet.write_dynamic_array_formula("C1", "=PMP_HERSHFIELD(rain,A2:A4)"))
    assert [cell.value for cell in sheet["C"]] == [120, 220, 320, None]


def test_shared_formulas_as_excel_saves_them(computed):
    def share(xml):
        xml = xml.replace(b"<f>1</f>", b'<f t="shared" ref="C2:C4" si="0">[1]!PMP_HERSHFIELD(rain,A2,)</f>')
        return re.sub(rb"<f>[23]</f>", b'<f t="shared" si="0"/>', xml)

    sheet, _ = computed(lambda sheet: sheet.write_column("C2", ["=1", "=2", "=3"]), patch=share)
    assert [cell.value for cell in sheet["C"]] == [None, 120, 220, 320]


def test_changing_the_first_cell_of_a_shared_formula_leaves_the_others_whole():
    made = openpyxl.Workbook()
    made.active.append(["=1", "=2", "=3"])
    made.save(content := io.BytesIO())
    book = Workbook(content.getvalue())
    elements = [formula.element for formula in book.sheets["Sheet"].formulas()]
    for element, text in zip(elements, ("A2+$A3", None, None), strict=True):
        element.attrib.update({"t": "shared", "si": "0"})
        element.text = text
    book.package.edit(book.sheets["Sheet"].part)
    book = Workbook(book.to_bytes())
    book.sheets["Sheet"].put((1, 1), 5.0)
    assert list(formulas(io.BytesIO(book.to_bytes())).values()) == ["=B2+$A3", "=C2+$A3"]


def test_errors_are_stored_and_listed_with_reasons(computed):
    cells = ["=C2*2", "=GEV_QUANTILE(0.99,40,12,0.1)", "=IFERROR(NO_SUCH(1),0)", "=C4"]
    sheet, err = computed(lambda sheet: sheet.write_column("C1", cells))
    assert (sheet["C2"].value, sheet["C2"].data_type, sheet["C1"].value) == ("#NUM!", "e", "#NUM!")
    assert "C2 #NUM!: return_period is 0.99" in err
    assert "NO_SUCH: pmpxl's engine has no such function" in err
    assert "its own result" in err


def test_strict_fails_but_still_writes(computed):
    sheet, _ = computed(lambda sheet: sheet.write("C1", "=HERSHFIELD_KM(A1)"), "--strict")
    assert sheet["C1"].value == "#VALUE!"


def test_what_the_engine_cannot_do_is_said_though_iferror_hides_it(computed):
    cells = [
        "=IFERROR(SUM((A2,A4)),0)",
        '=TEXT(0.5,"# ?/?")',
        '=LEN("NO_SUCH(1)")',
        '=IF(1,"NOR(")',
        "=INDEX(rain,0,1)",
    ]
    _, err = computed(lambda sheet: sheet.write_column("C1", cells), "--strict")
    assert "C1: pmpxl's engine cannot join ranges" in err and 'cannot apply the format "# ?/?"' in err
    assert "C5: It uses a range where one cell is expected" in err and "no such function" not in err


@pytest.mark.parametrize("formula", ["rain*2", "A2:A4*2", "SUM(_xlfn.SINGLE(A:A))*2"])
def test_a_range_after_an_at_sign_gives_the_cell_in_its_row(computed, formula):
    """Excel saves the @ only where its older versions would not have taken one cell anyway."""
    sheet, err = computed(lambda sheet: sheet.write_column("C2", [f"={formula}"] * 3))
    assert ([cell.value for cell in sheet["C"]], err) == ([None, 20, 40, 60], "")


@pytest.mark.parametrize(("rows", "expected"), [(1, [20, None, None]), (2, [20, 40, None]), (3, [20, 40, 60])])
def test_a_volatile_spill_as_excel_saves_it(computed, folder, rows, expected):
    def write(sheet):
        sheet.write("B1", 2)
        sheet.write_dynamic_array_formula("C1:C2", "=OFFSET(A2,0,0,B1)*2")
        sheet.write("D1", "=SUM(_xlfn.ANCHORARRAY(C1))+100*COUNT(C1:C9)")

    def as_excel_does(xml):
        xml, count = re.subn(rb'<c r="C2">', b'<c r="C2"><f ca="1"/>', xml)
        assert count == 1
        return xml

    sheet, err = computed(write, "--set", f"'Bob''s data'!B1={rows}", patch=as_excel_does)
    assert ([cell.value for cell in sheet["C"]], err) == ([*expected, None], "")
    assert sheet["D1"].value == sum(expected[:rows]) + 100 * rows
    assert (b'<f ca="1"/>' in parts(folder / "out.xlsx")["xl/worksheets/sheet1.xml"]) == (rows == 2)


def test_a_data_table_is_said_to_keep_its_values(computed):
    table = b'<c r="C1"><f t="dataTable" ref="C1:C2" r1="A2"/>'
    sheet, err = computed(
        lambda sheet: sheet.write_column("C1", [7, 8]), patch=lambda xml: xml.replace(b'<c r="C1">', table)
    )
    assert "C1: pmpxl's engine cannot compute a data table" in err and sheet["C2"].value == 8


def test_setting_cells_that_do_not_exist_yet(computed):
    flags = ("--set", "'Bob''s data'!B7=2", "--set", "RAIN=1,2,3")
    sheet, _ = computed(lambda sheet: sheet.write("C9", "=PMP_HERSHFIELD(rain,B7)"), *flags)
    assert (sheet["C9"].value, sheet["A4"].value) == (4, None)


def test_a_workbook_from_openpyxl(pmpxl, folder):
    book = openpyxl.Workbook()
    book.active.append([10, 20, 30, "=PMP_HERSHFIELD(A1:C1)"])
    book.save(folder / "in.xlsx")
    pmpxl("recalc", folder / "in.xlsx", "-o", folder / "out.xlsx")
    assert Stored(folder / "out.xlsx").book.active["D1"].value == 170
    assert formulas(folder / "out.xlsx") == formulas(folder / "in.xlsx")


@pytest.mark.parametrize("kind", ["write_array_formula", "write_dynamic_array_formula"])
def test_a_chain_of_arrays_is_computed_in_order(pmpxl, folder, kind):
    """Each link doubles the last one's second cell, through a plain cell; they are written last first."""
    with xlsxwriter.Workbook(folder / "chain.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("I1", [1, 1])
        for array, plain, reads in ("ABD", "CDF", "EFH", "GHI"):
            getattr(sheet, kind)(f"{array}1:{array}2", f"={reads}1:{reads}2*2")
            sheet.write_column(f"{plain}1", [f"={array}1", f"={array}2"])
    pmpxl("recalc", folder / "chain.xlsx", "-o", folder / "out.xlsx", "--strict")
    assert Stored(folder / "out.xlsx").cells()["Sheet1", "B2"] == 16


def test_a_dollar_sign_that_is_not_in_an_address_is_kept(pmpxl, folder):
    with xlsxwriter.Workbook(folder / "own.xlsx") as own:
        front, odd = own.add_worksheet("Front"), own.add_worksheet("US$5 a day")
        odd.write("A1", 7)
        front.write_row("A1", [2, '=A$1&" at US$5"', "='US$5 a day'!A$1*A$1", "=A$1+$A$1"])
    pmpxl("recalc", folder / "own.xlsx", "-o", folder / "out.xlsx", "--strict")
    found = Stored(folder / "out.xlsx").cells()
    assert [found["Front", cell] for cell in ("B1", "C1", "D1")] == ["2 at US$5", 14, 4]


def test_names_of_a_sheet_with_brackets_and_a_sheet_s_own_name(pmpxl, folder):
    with xlsxwriter.Workbook(folder / "own.xlsx") as own:
        front, run = own.add_worksheet("Front"), own.add_worksheet("Run (2)")
        run.write_row("A1", [7, "=factor"])
        front.write_row("A1", [2, "=depth*factor"])
        own.define_name("depth", "='Run (2)'!$A$1")
        own.define_name("factor", "=MAX(1,3)")
        own.define_name("Front!factor", "=Front!$A$1")
    pmpxl("recalc", folder / "own.xlsx", "-o", folder / "out.xlsx", "--strict")
    found = Stored(folder / "out.xlsx").cells()
    assert (found["Front", "B1"], found["Run (2)", "B1"]) == (14, 3)


def test_a_spill_that_outgrows_the_workbook_is_said_and_then_counted(computed, pmpxl, folder):
    def write(sheet):
        sheet.write_dynamic_array_formula("C1", "=_xlfn.SEQUENCE(A2)")
        sheet.write("D1", "=SUMPRODUCT(--(C:C>0))")

    assert "A whole column in an array: It stops short" in computed(write)[1]
    pmpxl("recalc", folder / "out.xlsx", "-o", folder / "again.xlsx", "--strict")
    assert Stored(folder / "again.xlsx").book.active["D1"].value == 10


def test_a_workbook_is_freed_after_its_recalculation():
    """Or a program that computes many would run out of memory."""
    book = Workbook.open(ROOT / "workbooks" / "jfk_idf.xlsx")
    recalculate(book)
    watch = weakref.ref(book)
    del book
    assert watch() is None
