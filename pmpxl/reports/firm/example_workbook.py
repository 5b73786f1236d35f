"""An example of a firm's own workbook for a station study, with each kind of placeholder."""

from pmpxl.hosts.recalc import recalculate
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.parts import F
from pmpxl.xlsx.workbook import Workbook


def build() -> bytes:
    book = Book("Calculation sheet")
    page = book.page("Calculation", [30] + [11] * 6)
    page.title("Calculation sheet", "{{ in_project }}: {{ in_duration_h }} h rainfall at {{ in_station }}")
    page.sheet.set_header("&L&8{{ in_client }}&R&8{{ in_project }}")
    page.section("Design values")
    page.field(
        "Return period",
        "{{ in_return_period }}",
        "count",
        unit="years",
        note="A placeholder alone in a cell stays a number.",
    )
    depth = page.field(
        "Design depth",
        None,
        "key depth",
        "out_design_depth",
        unit="{{ unit }}",
        note="Filled because the cell has that name.",
    )
    page.field(
        "With a 10% allowance", F(f"{depth.cells}*1.1"), "depth", unit="{{ unit }}", note="The firm's own formula."
    )
    page.field("PMP", "{{ out_pmp_wmo }}", "depth", unit="{{ unit }}")
    page.section("Design depths")
    for row in range(12):
        for column in range(7):
            style = "ruled depth" if column else "ruled count left"
            page.put(
                page.row + row,
                column + 1,
                None if row or column else "{{ table_design }}",
                style if row else "heading right" if column else "heading left",
            )
    page.make_room(page.row, 3)
    page.row += 13
    page.put(page.row, 1, "{{ figure_probability }}")
    page.row += 20
    page.section("Warnings")
    page.put(page.row, 1, "{{ warnings }}")
    page.sheet.fit_to_pages(1, 1)
    book.writer.define_name("calc_unit", '="mm"')
    computed = Workbook(book.to_bytes())
    recalculate(computed)
    return computed.to_bytes()
