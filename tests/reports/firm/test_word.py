"""Word reports, read back with python-docx."""

import io

import docx
import pytest
from docx.oxml import parse_xml
from docx.shared import Cm

from tests.support.books import parts, settings
from tests.support.helpers import ROOT, logo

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


def test_fields_lists_each_kind(pmpxl):
    lines = {line.split()[0]: line.split()[1:] for line in pmpxl("fields", STATION).out.splitlines()}
    assert lines["out_largest"] == ["value", "210.3"]
    assert [lines[name][0] for name in ("warnings", "table_design", "figure_fits")] == ["list", "table", "figure"]
