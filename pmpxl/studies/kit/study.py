"""What every study has: a summary first, then its own sheets, with Checks and Workings."""

from collections.abc import Sequence

from pmpxl import __version__
from pmpxl.records.record import Note
from pmpxl.studies.kit import checks_sheet
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.charts import Axis, Figure
from pmpxl.studies.kit.checks import ALWAYS, Check
from pmpxl.studies.kit.formulas import either, sentence, with_data
from pmpxl.studies.kit.notes import gathered
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F
from pmpxl.studies.kit.saved_values import Entered
from pmpxl.studies.kit.styles import RED
from pmpxl.studies.kit.tabs import Job, Tab, in_order, write_index

FORMAT_VERSION = 3
FIRST_ESTIMATE = (
    "A statistical PMP is a first estimate, and can be well below that of a full study. Check it against any "
    "national guideline."
)
PMP_LIMITS = "The {}% limits of a PMP show its sampling error alone. They leave out the doubt about Km."
_CHECKS = Tab("Checks", Job.WORKINGS, "Warnings to accept, sources, methods and references")
_WORKINGS = Tab("Workings", Job.WORKINGS, "Plumbing, sentences and the points of the charts")
_NO_ADDIN = "The pmpxl add-in is not working"
_CURE = "Trust no number here. Enable macros and run pmpxl doctor, or ask for a copy by pmpxl recalc --portable."


def _write_methods(page: Page, methods: Sequence[tuple[str, str]], references: Sequence[str]) -> None:
    page.section("Methods: what each sheet does, where it comes from, and where it stops being valid")
    topics, texts = zip(*methods, strict=True)
    columns = [Column("Topic", topics, "wrap key top"), Column("Method and limits", texts, "wrap top", span=3)]
    page.table(columns, len(methods), name="table_methods")
    page.section("References")
    page.book.define("doc_references", page.area(page.row, 1, len(references)))
    for reference in references:
        page.text(reference, "wrap top")


class StudyBook(Book):
    """A study's workbook while it is being laid out. A sheet may add to `checks` as it is written.

    `has_data` is the condition that something has been entered. `entered` has the entries of a saved study that will
    be carried into this one, for which its tables must be large enough.
    """

    def __init__(
        self, template: str, title: str, tabs: Sequence[Tab], has_data: str, entered: Entered | None = None
    ) -> None:
        self._tabs = in_order([Tab("Summary", Job.SUMMARY), _CHECKS, *tabs, _WORKINGS])
        super().__init__(title, [tab.name for tab in self._tabs])
        self._place = ("Station", "")
        self.provenance: dict[str, tuple[str, Content]] = {}  # by name, a label and what the Checks sheet says
        self.entered = entered or Entered()
        self.checks: list[Check] = []
        self._printed: list[tuple[Page, Content]] = []
        self.workings = page = self.page("Workings", [30] + [14] * 15)
        page.title("Workings", "The study's state, its sentences and the points of its charts. Nothing is an input.")
        page.field("Template", template, name="doc_template")
        page.field("Format version", FORMAT_VERSION, name="doc_format_version")
        page.field("Made with pmpxl", __version__, name="doc_made_with")
        probe, note = F("ISNUMBER(GUMBEL_QUANTILE(2,0*NOW(),1))"), "NOW() makes it ask again at every calculation."
        page.field("The add-in answers", probe, name="calc_addin_works", note=note)
        page.field("Anything is entered", F(has_data), name="calc_has_data")
        page.field("Checks can be made", F("AND(calc_has_data,calc_addin_works)"), name="calc_can_check")
        page.field("A check not made shows", with_data('"Not checked"'), name="calc_unchecked")
        page.field("A step not taken shows", with_data('"n/a"'), name="calc_no_value")
        page.field("Unit", F('IF(in_units="","mm",LOWER(TRIM(in_units)))'), name="calc_unit")
        page.field("Decimals of a depth", F('IF(calc_unit="in",2,1)'), name="calc_decimals")
        self.print_rows(page, 0)

    def summary(
        self,
        title: str,
        subtitle: str,
        to_begin: str,
        place: tuple[str, str],
        widths: Sequence[float] = (32, 20, 7, 42),
    ) -> Page:
        """Start the Summary sheet, whose title gives way to a warning when the add-in does not answer.

        The state of its warnings comes first. `place` is the kind of site and its name, for the project block.
        """
        page = self.page("Summary", widths)
        said = self.workings.field("Subtitle", either("calc_has_data", subtitle, to_begin), "wrap")
        page.title(either("calc_addin_works", title, _NO_ADDIN), F(f"IF(calc_addin_works,{said},{sentence(_CURE)})"))
        page.highlight(page.area(1, 1, 2), "NOT(calc_addin_works)", font_color=RED)
        page.sheet.fit_to_pages(1, 1)
        self._place = place
        checks_sheet.write_state(page)
        return page

    def _end_summary(self, page: Page) -> None:
        checks_sheet.write_other_warnings(page)
        page.section("Project")
        page.input("Project", "in_project", style="text")
        page.input("Client", "in_client", style="text")
        page.input(self._place[0], f"in_{self._place[0].lower()}", self._place[1], style="text")
        page.input("Prepared by, and date", "in_prepared_by", style="text")
        page.input("Checked by, and date", "in_checked_by", style="text")
        page.input("Revision", "in_revision", style="text")
        status = 'Shaded cells are inputs; all else is a formula, and needs the pmpxl add-in. A warning explains "n/a".'
        page.text(status, name="doc_status")
        page.sheet.print_area(0, 0, page.row - 2, len(page.widths) - 1)
        write_index(page, self._tabs, top=3)

    def source(self, files: str, checksum: str) -> None:
        """Record the files that the study was read from, for the Checks sheet."""
        self.provenance["doc_source"] = "File", files[:2000] or "None: typed or pasted in."
        self.provenance["doc_checksum"] = "SHA-256", checksum[:2000]
        self.provenance["doc_reading"] = "Reading options", ""
        self.provenance["doc_fingerprints"] = "Fingerprints of the tables as read", ""

    def chart(self, page: Page, figure: Figure, rows: int) -> None:
        page.place(figure._replace(x=self._with_unit(figure.x), y=self._with_unit(figure.y)), rows)

    def _with_unit(self, axis: Axis) -> Axis:
        if not axis.unit:
            return axis
        unit = axis.unit.format('{IF(calc_has_data,calc_unit,"mm or in")}')
        return axis._replace(title=f"={self.workings.field('Axis title', sentence(f'{axis.title} ({unit})'), 'wrap')}")

    def print_rows(self, page: Page, rows: Content) -> None:
        """Set how many of a sheet's rows are printed, as of the last time that pmpxl saved the study. 0 is none."""
        self._printed.append((page, rows))

    def optional(self, page: Page, used_if: str) -> None:
        """Mark a sheet to be printed only when it is in use."""
        page.text("This sheet is not printed while it is empty. Once you fill it, clear its print area.")
        self.print_rows(page, F(f'IF({used_if},"all",0)'))

    def _write_print_areas(self) -> None:
        self.workings.section("What pmpxl sets each sheet to print")
        columns = [
            Column("Sheet", [page.name for page, _ in self._printed], "left"),
            Column("Rows", [rows for _, rows in self._printed]),
            Column("Columns", [len(page.widths) for page, _ in self._printed]),
        ]
        self.workings.table(columns, len(self._printed), name="calc_printed")

    def close(
        self,
        summary: Page,
        *,
        checks: Sequence[Check],
        methods: Sequence[tuple[str, str]],
        references: Sequence[str],
        notes: Sequence[Note],
        notes_apply: str = ALWAYS,
    ) -> bytes:
        """Write the checks and methods, and return the finished workbook. Its values are not yet computed."""
        checks = [*self.checks, *checks]
        notes, page = gathered(notes), self.page("Checks", checks_sheet.WIDTHS, landscape=True)
        checks_sheet.write_steps(self.workings, checks)
        checks_sheet.write_tally(self.workings, checks_sheet.write_table(page, checks, notes, notes_apply))
        page.section("Source", new_page=True)
        for name, (label, content) in self.provenance.items():
            page.field(label, content, "wrap", name)
        checks_sheet.write_notes(page, notes, notes_apply)
        _write_methods(page, methods, references)
        self._end_summary(summary)
        for tab in self._tabs:
            self.writer.get_worksheet_by_name(tab.name).set_tab_color(tab.job.colour)
        self._write_print_areas()
        return self.to_bytes()
