"""The default report's sections. They state the workbook's values, and draw no conclusion of their own."""

from importlib import import_module

from pmpxl.reports.fields import Fields
from pmpxl.reports.pieces import Paragraph, Piece
from pmpxl.reports.standard.parts import common, glossary
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.exhibits import named

__all__ = ["Paragraph", "Piece", "build", "named"]


def build(fields: Fields) -> dict[str, list[Piece]]:
    """Write the standard report, and return its pieces by heading.

    The methods are written first, since an equation may find a fault for the summary to warn of.
    """
    draft, own = Draft(fields), import_module(f"{__package__}.{fields.study.template.name}")
    draft.section("Methods")
    draft.text(common.ON_EQUATIONS)
    own.methods(draft)
    common.other_methods(draft)
    draft.section("Summary")
    own.summary(draft)
    draft.section("The data")
    own.data(draft)
    draft.section("Results")
    own.results(draft)
    common.limitations(draft)
    common.references(draft)
    own.appendices(draft)
    common.provenance(draft)
    glossary.write(draft)
    return draft.finished()
