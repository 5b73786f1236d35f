"""A new workbook, of pages."""

from collections.abc import Sequence

from pmpxl.studies.kit.file import File
from pmpxl.studies.kit.page import Page


class Book(File):
    """A workbook of pages. The `sheets` named at the start keep that order, however they are written."""

    def __init__(self, title: str, sheets: Sequence[str] = ()) -> None:
        super().__init__(title)
        self._pages: list[Page] = []
        for name in sheets:
            self.writer.add_worksheet(name)

    def page(self, name: str, widths: Sequence[float], *, landscape: bool = False) -> Page:
        self._pages.append(Page(self, name, widths, landscape))
        return self._pages[-1]

    def to_bytes(self) -> bytes:
        for page in self._pages:
            page.finish()
        return super().to_bytes()
