"""The default report, read back with python-docx, validated, and laid out by LibreOffice."""

import hashlib
import io
import re
import shutil
import subprocess

import docx
import pytest
from openxml_audit import OpenXmlValidator

from pmpxl import __version__, actions
from pmpxl.hosts.libreoffice import install
from pmpxl.reports.word import default_template
from pmpxl.xlsx.workbook import Workbook
from tests.support.books import Stored, parts, settings
from tests.support.calc import Home
from tests.support.documents import Report, words
from tests.support.helpers import ROOT, lacking, reference, shared

EXAMPLES = ROOT / "workbooks"
STATION, IDF = EXAMPLES / "central_park.xlsx", EXAMPLES / "jfk_idf.xlsx"
# Each example, with an edit, and a result that its summary must give.
EDITED = {
    "central_park": ({"in_return_period": 500}, "out_design_depth"),
    "colorado": ({"in_envelope": "curve"}, "out_pmp_modified_highest"),
    "jfk_physical": ({"in_cap": 1.2}, "out_pmp_physical_factored"),
    "boulder_creek": ({"in_km": 20}, "out_storm_depth"),
    "jfk_idf": ({"in_duration_h": 3}, "out_design_depth_factored"),
}
LABELS = {"in_revision": "0", "in_checked_by": "Smith & Sons <QA> [x] {in_client}", "in_client": ""}


@pytest.fixture
def report(pmpxl, folder):
    def make(book=STATION, *flags, fails=False, **values):
        output = folder / "report.docx"
        run = pmpxl("report", book, "-o", output, "--force", *flags, *settings(**values), fails=fails)
        assert output.exists() != fails
        return run.err if fails else Report(output)

    return make


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(
            name, marks=[pytest.mark.xdist_group(f"report {name}"), *[pytest.mark.sweep] * (name != "jfk_idf")]
        )
        for name in EDITED
    ],
)
def example(request, tmp_path_factory):
    """An example's report on Letter paper, which is the shorter: its name, its path and its contents."""
    path = tmp_path_factory.mktemp("report") / "report.docx"
    edits = [f"{name}={value}" for name, value in (EDITED[request.param][0] | LABELS).items()]
    actions.report(EXAMPLES / f"{request.param}.xlsx", path, settings=edits, paper="Letter")
    return request.param, path, Report(path)


def test_it_is_valid_and_has_its_parts_in_order(example):
    _, path, found = example
    assert [str(error) for error in OpenXmlValidator().validate(path).errors] == []
    assert not re.search("but its equation", found.text)
    titles = ["Summary", "The data", "Methods", "Results", "Limitations", "References", "Appendices"]
    assert found.styled("Heading 1") == titles
    cover = {label.text: value.text for label, value in (row.cells for row in found.document.tables[0].rows)}
    assert cover == {
        "Project": "Worked example",
        "Client": "",
        "Revision": "0",
        "Prepared by": "",
        "Checked by": LABELS["in_checked_by"],
    }
    section = found.document.sections[0]
    assert (section.page_width.inches, section.page_height.inches) == (8.5, 11)


def test_it_has_the_edited_result_and_every_warning(example, studies):
    name, _, found = example
    edits, result = EDITED[name]
    book = studies.edit(EXAMPLES / f"{name}.xlsx", **edits)
    value = book[result]
    assert f"{value:,.{2 if book['calc_unit'] == 'in' else 1}f} {book['calc_unit']}" in found.section("Summary")
    warnings = [finding for _, verdict, finding in book["table_checks"] if verdict == "Warning"]
    assert warnings and all(warning.replace("km2", "km²") in found.section("Limitations") for warning in warnings)
    assert all(line.is_true for line in found.worked())
    assert not re.search(r"[{\[\]]|\b(gev|lmom|ml|glo|km2)\b", found.text.replace(LABELS["in_checked_by"], ""))


def test_captions_and_references_are_fields_that_agree(example):
    found = example[2]
    for kind in ("Table", "Figure", "Equation"):
        numbers = [text for each, text in found.fields("SEQ") if each == kind]
        assert numbers and numbers == [str(count + 1) for count in range(len(numbers))]
    bookmarks, references = found.bookmarks(), found.fields("REF")
    assert [text for _, text in references] == [bookmarks[name] for name, _ in references]
    spoken_of = {text for _, text in references}
    assert {caption.partition(".")[0] for caption in found.styled("Caption")} <= spoken_of
    assert not re.search(r"(^|\. |\()the workbook", found.text, re.MULTILINE)  # as a reference to nothing would read
    descriptions = [shape._inline.docPr.get("descr") for shape in found.document.inline_shapes]
    assert len(descriptions) == found.text.count("\nFigure ") - len(re.findall(r"\nFigure \d+ ", found.text))
    assert all(re.search(r"A (chart|map) of .*\d", each) for each in descriptions)


def test_the_contents_list_every_heading_and_store_no_page_number(example):
    _, path, found = example
    bookmarks, pages = found.bookmarks(), found.fields("PAGEREF")
    headings = [each.text for each in found.document.paragraphs if each.style.name.startswith("Heading")]
    assert [bookmarks[name] for name, _ in pages] == headings and {text for _, text in pages} == {""}
    assert [words(link).lstrip("0123456789.") for link in found.body.iter("{*}hyperlink")] == headings
    assert b"updateFields" in parts(path)["word/settings.xml"] and b' TOC \\o "1-2"' in parts(path)["word/document.xml"]


@pytest.mark.sweep
def test_laid_out_the_summary_is_one_page_the_contents_are_right_and_no_page_is_half_empty(example, tmp_path):
    """By LibreOffice, with the text of each page from Poppler."""
    (_, path, _), home = example, Home(tmp_path)
    pages = laid_out(path, home)
    listed = re.findall(r"^ *(\S.*?) ?\.{4,} *(\d+)$", pages[1], re.MULTILINE)
    assert [(title.split(), page) for title, page in listed[:2]] == [(["Summary"], "3"), (["1", "The", "data"], "4")]
    assert len(listed) == len(example[2].fields("PAGEREF"))
    for title, page in listed:
        assert title.split() in [line.split() for line in pages[int(page) - 1].splitlines()], title
    assert min(filled_shares(path.with_suffix(".pdf"))[3:-1]) > 0.6


def filled_shares(pdf):
    """How far down each page its last line is, without the footer."""
    boxes = subprocess.run(["pdftotext", "-bbox", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    shares = []
    for page in boxes.split("<page ")[1:]:
        height = float(re.search(r'height="([\d.]+)"', page)[1])
        bottoms = (float(each) / height for each in re.findall(r'yMax="([\d.]+)"', page))
        shares.append(max(each for each in bottoms if each < 0.94))
    return shares


def laid_out(path, home):
    if not shutil.which("pdftotext"):
        lacking("needs pdftotext, of poppler-utils")
    command = [install.program_folder() / "soffice", "--headless", "--convert-to", "pdf", path.name]
    subprocess.run(command, cwd=path.parent, env=install.environment() | home.own, check=True, timeout=300)
    command = ["pdftotext", "-layout", path.with_suffix(".pdf"), "-"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.split("\f")


def test_fonts_and_colours_are_the_theme_s(example):
    """So that a firm's theme restyles the report. Symbols alone name a font."""
    found = example[2]
    used = {each.style.element for each in found.document.paragraphs} | {found.document.tables[1].style.element}
    colours = [each for style in used for each in style.iter("{*}color", "{*}shd")]
    assert colours and all(any("theme" in name for name in each.attrib) for each in colours)
    assert not [each for style in used for each in style.xpath(".//w:rFonts/@w:ascii")]
    assert not found.body.xpath(".//w:color | .//w:shd")
    assert set(found.body.xpath(".//w:rFonts/@w:ascii")) == {"Cambria", "Cambria Math"}


@pytest.mark.sweep
def test_from_a_real_file_through_an_edit_to_the_report(studies, report):
    """The edit is saved uncomputed, as it would be with no add-in. The fit and its depth are those of R's lmom."""
    source = shared("agency/USW00094728.dly")
    old = studies.make("station", source, in_shape="")["out_design_depth"]
    book = Workbook.open(studies.path)
    book.set_input("in_return_period", [1000.0])
    book.set_input("in_interval_factor", [1.2])
    studies.path.write_bytes(book.to_bytes())
    found = report(studies.path)
    summary, fit = found.section("Summary"), reference()["series"]["central_park"]["gev_lmom"]
    expected = fit["quantiles"]["1000"]
    assert f"1000-year design depth\n{expected:.1f}\n" in summary and f"{old:.1f}" not in summary
    assert f"\n{1.2 * expected:.1f}\n" in summary and "set by the user: 1" in summary
    for row in (
        f"Location (mm)\n{fit['params']['xi']:.2f}",
        f"Scale (mm)\n{fit['params']['alpha']:.2f}",
        f"Shape\n{-fit['params']['k']:.3f}",
    ):
        assert row in found.section("Results")
    for fact in (__version__, hashlib.sha256(source.read_bytes()).hexdigest(), "Koutsoyiannis, D. (2004)"):
        assert fact in found.text
    assert len(found.document.inline_shapes) == 6 and round(found.document.sections[0].page_height.mm) == 297


def test_a_firm_s_template_of_the_released_kind_takes_the_sections(report, folder):
    """It has none of the report's own styles, and leaves out the appendices, to which the text refers."""
    document = docx.Document()
    document.styles["Caption"].font.name = "Firm Sans"
    document.add_paragraph("{%p for section in sections %}")
    document.add_paragraph("{%p if not loop.last %}")
    document.add_heading("{{ loop.index }}  {{ section.title }}")
    for text in ("{{ section.body }}", "{%p endif %}", "{%p endfor %}", "{{ table_idf_depths }}"):
        document.add_paragraph(text)
    document.save(str(folder / "firm.docx"))
    found = report(IDF, "--template", folder / "firm.docx")
    assert found.styled("Heading 1")[:2] == ["1  Summary", "2  The data"] and len(found.worked()) > 3
    assert {name for name, _ in found.fields("REF")} <= found.bookmarks().keys()
    assert '"Each duration fitted alone" has those fits' in found.text
    assert found.document.styles["Caption"].font.name == "Firm Sans"
    assert f"{Stored(IDF)['out_design_depth']:.2f} in" in found.text


def test_paper_is_a4_or_letter_and_only_for_the_default_report(report, folder):
    assert "Use A4 or Letter" in report(IDF, "--paper", "A5", fails=True)
    (folder / "firm.docx").write_bytes(default_template.build())
    assert "own page size" in report(IDF, "--paper", "letter", "--template", folder / "firm.docx", fails=True)
    assert round(docx.Document(io.BytesIO(default_template.build(" a4"))).sections[0].page_width.mm) == 210


def test_a_value_that_is_an_error_is_refused_with_its_reason(report):
    assert "-999" in report(in_maxima=[50, 60, -999, 70, 80], fails=True)


@pytest.mark.sweep
def test_a_study_beyond_wmo_s_charts_reports_the_rest_and_says_why(report):
    found = report(in_duration_h=48)
    summary = found.section("Summary")
    assert "design depth is 193.1 mm" in summary and "The WMO procedure gives no PMP here, and Table" in summary
    assert "The duration is 48 h" in summary and "PMP, WMO" not in summary and "PMP, Hershfield" in summary
    assert all(line.is_true for line in found.worked()) and "but its equation" not in found.text


def test_a_blank_template_has_no_report(report):
    assert "no data yet" in report(ROOT / "templates" / "idf.xlsx", fails=True)
