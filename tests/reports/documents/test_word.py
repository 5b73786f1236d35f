"""Word reports, read back with python-docx."""

import hashlib
import io
import subprocess

import docx
import pytest
from docx.oxml import parse_xml
from docx.shared import Cm

from pmpxl import __version__
from pmpxl.hosts.libreoffice import install
from tests.support.books import parts, settings
from tests.support.calc import Home
from tests.support.helpers import ROOT, logo, reference, shared

EXAMPLES = ROOT / "workbooks"
STATION = EXAMPLES / "central_park.xlsx"
TEXT_BOX = """<w:r xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
xmlns:v="urn:schemas-microsoft-com:vml"><w:pict><v:shape><v:textbox><w:txbxContent>
<w:p><w:r><w:t>Boxed {{ unit }}</w:t></w:r></w:p></w:txbxContent></v:textbox></v:shape></w:pict></w:r>"""


def text_of(path):
    paragraphs = docx.Document(str(path)).element.body.iter("{*}p")
    return "\n".join("".join(text.text or "" for text in each.iter("{*}t")) for each in paragraphs)


@pytest.fixture
def report(pmpxl, folder):
    """From paragraphs, a firm's template; without any, the default."""

    def make(*paragraphs, book=STATION, fails=False, **values):
        document, output = docx.Document(), folder / "report.docx"
        for paragraph in paragraphs:
            document.add_paragraph(paragraph)
        document.save(str(folder / "firm.docx"))
        template = ["--template", folder / "firm.docx"] if paragraphs else []
        run = pmpxl("report", book, "-o", output, *template, *settings(**values), fails=fails)
        assert output.exists() != fails
        return run.err if fails else text_of(output)

    return make


def test_from_a_real_file_through_an_edit_to_the_report(studies, report, folder):
    """The edit is saved uncomputed, as it would be with no add-in."""
    from pmpxl.xlsx.workbook import Workbook

    source = shared("agency/USW00094728.dly")
    old = studies.make("station", source, in_shape="")["out_design_depth"]
    book = Workbook.open(studies.path)
    book.set_input("in_return_period", [1000.0])
    book.set_input("in_interval_factor", [1.2])
    studies.path.write_bytes(book.to_bytes())
    text = report(book=studies.path)
    expected = reference()["series"]["central_park"]["gev_lmom"]["quantiles"]["1000"]
    assert f"design depth, before any factor\n{expected:.1f} mm" in text and f"\n{old:.1f} mm" not in text
    assert f"{1.2 * expected:.1f} mm" in text and "set by the user: 1" in text
    for fact in (__version__, hashlib.sha256(source.read_bytes()).hexdigest(), "Koutsoyiannis, D. (2004)", "Table 2"):
        assert fact in text
    assert len(docx.Document(str(folder / "report.docx")).inline_shapes) == text.count("\nFigure ") == 6


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "edit", "result", "digits"),
    [
        ("colorado", {"in_envelope": "curve"}, "out_pmp_modified_highest", 1),
        ("jfk_physical", {"in_cap": 1.2}, "out_pmp_physical_factored", 2),
        ("jfk_idf", {"in_duration_h": 3}, "out_design_depth", 2),
    ],
)
def test_each_other_study_s_report_has_its_edited_result_and_its_warnings(studies, report, name, edit, result, digits):
    book = studies.edit(EXAMPLES / f"{name}.xlsx", **edit)
    text = report(book=EXAMPLES / f"{name}.xlsx", **edit)
    assert f"{book[result]:,.{digits}f} {book['in_units']}" in text and "{" not in text
    warnings = [finding for _, verdict, finding in book["table_checks"] if verdict == "Warning"]
    assert warnings and all(warning in text for warning in warnings)


def test_a_value_that_is_an_error_is_refused_with_its_reason(report):
    assert "-999" in report(in_maxima=[50, 60, -999, 70, 80], fails=True)


def test_a_blank_template_has_no_report(report):
    assert "no data yet" in report(book=ROOT / "templates" / "idf.xlsx", fails=True)


def test_the_user_s_text_stays_text(report):
    name = '=1+1 Smith & Sons <dam> "{{ 7*7 }}"'
    assert report("At {{ in_station }}.", in_station=name) == f"At {name}."


def test_lists_tables_and_loops(report):
    text = report("{%p for row in table_design %}", "{{ row[0] }} y", "{%p endfor %}", "{{ table_pmp }}")
    assert text.startswith("2 y\n5 y\n") and "Statistical PMP" in text


@pytest.mark.parametrize(
    ("paragraph", "message"),
    [
        ("{{ out_desing_depth }}", "Did you mean out_design_depth?"),
        ("See {{ table_design }}", "Give it its own"),
        ("{{ in_station ", "cannot be filled"),
        ("{{ in_station.__class__ }}", "tries to run code"),
        ("{{ in_station.upper() }}", "tries to run code"),
        ("{{ 9 ** 9 }}", "tries to run code"),
        ("{% include 'firm.docx' %}", "cannot be filled"),
    ],
)
def test_a_faulty_template_is_refused(report, paragraph, message):
    assert message in report(paragraph, fails=True)


def test_a_firm_s_logo_header_text_box_styles_and_macros_survive(pmpxl, folder):
    from docx.opc.packuri import PackURI
    from docx.opc.part import Part

    document, macros = docx.Document(), b"constructed stand-in for a VBA project"
    header = document.sections[0].header.paragraphs[0]
    header.add_run("Job {{ in_project }}").add_picture(io.BytesIO(logo()), Cm(1))
    document.add_paragraph()._p.append(parse_xml(TEXT_BOX))
    document.add_paragraph("{{ figure_probability }}")
    document.styles["Normal"].font.name = "Firm Sans"
    project = Part(PackURI("/word/vbaProject.bin"), "application/vnd.ms-office.vbaProject", macros)
    document.part.relate_to(project, "http://schemas.microsoft.com/office/2006/relationships/vbaProject")
    document.part._content_type = "application/vnd.ms-word.document.macroEnabled.main+xml"
    document.save(str(folder / "firm.docm"))
    pmpxl("report", STATION, "--template", folder / "firm.docm", "-o", folder / "out.docm")
    filled = parts(folder / "out.docm")
    assert filled["word/vbaProject.bin"] == macros and b"macroEnabled.main" in filled["[Content_Types].xml"]
    assert logo() in filled.values() and b"Job Worked example" in filled["word/header1.xml"]
    assert b"Boxed mm" in filled["word/document.xml"] and b"Firm Sans" in filled["word/styles.xml"]


@pytest.mark.sweep
def test_libreoffice_opens_the_report(report, folder, tmp_path):
    home = Home(tmp_path)
    report()
    command = [install.program_folder() / "soffice", "--headless", "--convert-to", "txt", "report.docx"]
    subprocess.run(command, cwd=folder, env=install.environment() | home.own, check=True, timeout=120)
    assert "Adopted values" in (folder / "report.txt").read_text(encoding="utf-8")


def test_fields_lists_each_kind(pmpxl):
    lines = {line.split()[0]: line.split()[1:] for line in pmpxl("fields", STATION).out.splitlines()}
    assert lines["out_largest"] == ["value", "210.3"]
    assert [lines[name][0] for name in ("warnings", "table_design", "figure_fits")] == ["list", "table", "figure"]
