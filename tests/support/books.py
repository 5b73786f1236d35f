"""Looking into workbooks with openpyxl, a reader independent of pmpxl's own."""

import zipfile

import openpyxl


class Stored:
    """A workbook's stored values."""

    def __init__(self, path):
        self.book = openpyxl.load_workbook(path, data_only=True)

    def __getitem__(self, name):
        sheet, cells = next(self.book.defined_names[name].destinations)
        found = self.book[sheet][cells.replace("$", "")]
        if not isinstance(found, tuple):
            return found.value
        return [row[0].value if len(row) == 1 else [cell.value for cell in row] for row in found]

    def cells(self):
        return {
            (sheet.title, cell.coordinate): cell.value
            for sheet in self.book
            for row in sheet.iter_rows()
            for cell in row
            if cell.value not in (None, "")
        }

    def errors(self):
        return [
            (sheet.title, cell.coordinate) for sheet in self.book for row in sheet.iter_rows() for cell in row
            if cell.data_type == "e"
        ]  # fmt: skip

    def text(self, sheet):
        return "\n".join(str(value) for (title, _), value in self.cells().items() if title == sheet)


def formulas(path):
    return {
        (sheet.title, cell.coordinate): getattr(cell.value, "text", cell.value)
        for sheet in openpyxl.load_workbook(path)
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
    }


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def settings(**values):
    """`--set` flags; a list is a range."""
    flags = []
    for name, value in values.items():
        flags += ["--set", f"{name}={','.join(map(str, value)) if isinstance(value, list) else value}"]
    return flags
