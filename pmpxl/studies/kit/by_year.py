"""A table of annual maxima to paste into: the year first, a column for each record, and "Leave out?" last."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from pmpxl.functions.machinery.network_kind import LEAVE_OUT
from pmpxl.records.record import INCOMPLETE, Record
from pmpxl.studies.kit.checks import Check, Gravity, Step
from pmpxl.studies.kit.formulas import either
from pmpxl.studies.kit.listing import listing, write_listing
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Content, suggested
from pmpxl.studies.kit.study import StudyBook
from pmpxl.xlsx.addresses import Area


class YearTable(NamedTuple):
    """The names of a table's inputs. `whole` names all of it, from its heading row down."""

    maxima: str
    headings: str
    years: str
    left_out: str
    whole: str

    @property
    def kept(self) -> str:
        """Return, for use inside SUMPRODUCT, a column that is 1 in the rows that are not left out."""
        return f'(SUBSTITUTE(LOWER(TRIM({self.left_out})),"no","")="")'


def cells_of(record: Record, whole_rows: Collection[int] = ()) -> dict[int, Content]:
    """Return a record's cells by year. An incomplete year has that word before its depth, so that it is not used.

    The years of `whole_rows` need no word, since their rows are left out.
    """
    cells: dict[int, Content] = {
        each.year: each.depth if each.year in whole_rows else f"{INCOMPLETE} {each.depth:g}"
        for each in record.incomplete
        if each.year is not None
    }
    return cells | record.depths_by_year


def write_hint(page: Page, table: YearTable, hint: str) -> None:
    """Write a line on how to paste, after a link to the last column, which may be far to the right."""
    page.sheet.write_url(page.row - 1, 0, f"internal:{table.left_out}", page.book.format("link"), "To the end")
    page.put(page.row, 2, f"{hint} To leave a year out, type yes in the column at the end.", "aside")
    page.row += 1


def write(
    book: StudyBook,
    page: Page,
    table: YearTable,
    headings: Sequence[Content],
    records: Sequence[Mapping[int, Content]],
    *,
    rows: int,
    incomplete: Collection[int] = (),
) -> Area:
    """Write the table with its headings frozen, add its checks, and return the cells of its maxima.

    There is a column for each of the `headings`, which are inputs. The `incomplete` years are marked to be left out.
    """
    years = sorted({year for record in records for year in record})
    page.keep_headings(first_column=True, frozen=True)
    year_cells = page.entries(["Year"], [years], rows)
    block = page.entries([None] * len(headings), [[each.get(year) for year in years] for each in records], rows, left=2)
    for index, heading in enumerate(headings):
        page.put(page.row, index + 2, heading, "input key hours")
    marks = [INCOMPLETE if year in incomplete else None for year in years]
    left_out = page.entries([LEAVE_OUT], [marks], rows, left=block.right + 1)
    page.validate(left_out, suggested(("yes", "no")))
    whole = block._replace(top=page.row, left=1, right=left_out.right)
    for name, area in zip(table, (block, block.row(-1), year_cells, left_out, whole), strict=True):
        book.define(name, area)
    page.holds_depths(block)
    for area in (year_cells, block, left_out):
        page.shade_entries(area, f"COUNTA($A${block.top}:$A${block.bottom})")
    book.checks += [_strays(page, table), _doubtful_years(page, table)]
    return block


def _strays(page: Page, table: YearTable) -> Check:
    """Return the check for entries under the table, beside it, or in an inserted first row or column."""
    whole, around = page.book.names[table.whole], f"{table.whole}_around"
    page.book.define(around, whole._replace(bottom=whole.bottom + 3, right=whole.right + 3))
    first_row, first_column, corner = (f"COUNTA(INDEX({around},{place}))" for place in ("1,0", "0,1", "1,1"))
    edges = Step("Headings and years", f"{table.whole}_edges", f"{first_row}+{first_column}-{corner}")
    outside = f"COUNTA({around})-COUNTA({table.maxima},{table.left_out})-{edges.name}"
    count = Step("Entries outside the table", f"{table.whole}_outside", outside)
    return Check(
        f"Entries on the {page.name} sheet",
        f'OR({count.name}>0,INDEX({table.whole},1,COLUMNS({table.whole}))<>"{LEAVE_OUT}")',
        f"The {page.name} sheet has entries outside its table, which may be missed or misplaced: in an inserted first "
        f'row or column, or past its room. Move them into the shaded cells, and keep "{LEAVE_OUT}" last.',
        steps=[edges, count],
    )


def _doubtful_years(page: Page, table: YearTable) -> Check:
    """Return the check for what a paste can bring: a row of means or headings, a year twice, or depths as years."""
    years = table.years
    words = f'IFERROR(SUMPRODUCT(({years}<>"")*ISERROR(LEFT({years},1)+0)*{table.kept})+MOD(SUM({years}),1),1)'
    no_year = Step("Rows that are no year", f"{table.whole}_no_year", words)
    alike = f"IF(COUNT({years})>1,SUMPRODUCT(MAX(ISNUMBER({years})*COUNTIF({years},{years}))),0)"
    repeats = Step("Most rows of one year", f"{table.whole}_repeats", f"IFERROR({alike},0)")
    return Check(
        f"Years on the {page.name} sheet",
        f"OR({no_year.name}>0,{repeats.name}>1)",
        either(
            f"{no_year.name}>0",
            f"The {page.name} sheet's first column holds more than years. Clear any row of means or headings.",
            f"The {page.name} sheet has a year twice. Keep one row.",
        ),
        applies=f"COUNTA({table.maxima})>0",
        steps=[no_year, repeats],
        gravity=Gravity.DATA,
    )


def list_left_out(book: StudyBook, table: YearTable, remark: str = "") -> None:
    """Add the check that lists the years which the user has left out."""
    cells = listing("calc_omitted")
    by_user = f'ISERROR(FIND("|"&LOWER(TRIM({table.left_out}))&"|","||no|{INCOMPLETE}|"))'
    write_listing(book.workings, "The years left out by the user", cells, table.years, by_user)
    says = f"Years left out by the user on the Data sheet: {{{cells.words}}}. {remark}".strip()
    book.checks.append(Check("Years left out", cells.has_any, says, gravity=Gravity.ADVICE))
