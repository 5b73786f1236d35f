"""Making a firm's own templates, as Word and Excel would save them."""

import io
from functools import cache

import docx
import xlsxwriter
from openxml_audit import OpenXmlValidator

from pmpxl.reports.fields import Fields
from pmpxl.reports.study import Study
from tests.support.helpers import ROOT

STATION = ROOT / "workbooks" / "central_park.xlsx"


@cache
def station(*settings):
    return Fields(Study(STATION, settings))


def saved(document):
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def document_of(*paragraphs):
    """A paragraph that is a tuple has a run for each of its texts."""
    document = docx.Document()
    for runs in paragraphs:
        paragraph = document.add_paragraph()
        for run in [runs] if isinstance(runs, str) else runs:
            paragraph.add_run(run)
    return document


def workbook_of(write):
    """`write` is given the workbook and its sheet, Calc."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        write(book, book.add_worksheet("Calc"))
    return output.getvalue()


def new_faults(folder, suffix, template, filled):
    """What openxml-audit finds in the filled file, and did not in the template."""
    found = []
    for name, content in {"template": template, "filled": filled}.items():
        (path := folder / f"{name}{suffix}").write_bytes(content)
        found.append({(error.part_uri, error.description) for error in OpenXmlValidator().validate(path).errors})
    return found[1] - found[0]
