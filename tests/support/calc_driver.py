"""Drives a headless LibreOffice. Run by the Python that has `uno`: a line of JSON in, a line out."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import uuid
from collections import defaultdict
from itertools import groupby
from pathlib import Path

sys.path.insert(0, str(Path(sys.argv[1]).parent))  # a LibreOffice that was unpacked has its own `uno` there

import uno
from com.sun.star.beans import PropertyValue

ERRORS = {502: "#NUM!", 503: "#NUM!", 519: "#VALUE!", 524: "#REF!", 525: "#NAME?", 532: "#DIV/0!", 32767: "#N/A"}


def unbroken_runs(numbers):
    """1, 2 and 4 give [1, 2] and [4]."""
    runs = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    return [[number for _, number in run] for _, run in runs]


def as_entered(value):
    return value if isinstance(value, str) else float(value)


class Driver:
    def __init__(self, soffice):
        pipe = f"pipe,name=pmpxl{uuid.uuid4().hex};urp;"
        command = [soffice, "--headless", "--norestore", f"--accept={pipe}"]
        self.office = subprocess.Popen(command, stdout=sys.stderr, env=os.environ)  # without what `uno` has set
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        for _ in range(600):
            try:
                self.context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
                break
            except uno.getClass("com.sun.star.connection.NoConnectException"):
                time.sleep(0.1)
        self.desktop = self.context.getByName("/singletons/com.sun.star.frame.theDesktop")
        self.book, self.copies = None, tempfile.TemporaryDirectory()

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def open(self, path=None):
        """A copy of it, because another test's LibreOffice may have the file locked."""
        if self.book:
            self.book.close(True)
        url = uno.systemPathToFileUrl(shutil.copy(path, self.copies.name)) if path else "private:factory/scalc"
        self.book = self.desktop.loadComponentFromURL(url, "_blank", 0, ())

    def cells(self, name):
        names = self.book.NamedRanges
        return names[name].ReferredCells if names.hasByName(name) else self.book.Sheets[0].getCellRangeByName(name)

    def set(self, name, values):
        """Numbers, text or formulas, down a range; the rest of it is cleared."""
        target = self.cells(name)
        target.clearContents(7)
        self.book.enableAutomaticCalculation(False)
        for row, value in enumerate(values):
            cell = target.getCellByPosition(0, row)
            if value != "":
                setattr(cell, "Formula" if isinstance(value, str) else "Value", value)
        self.book.enableAutomaticCalculation(True)

    def reshape(self, name, lines, change, index):
        """`change` is "insert" or "remove": of the sheet's whole Rows or Columns, at an index of the named range."""
        target = self.cells(name)
        start = target.RangeAddress.StartRow if lines == "Rows" else target.RangeAddress.StartColumn
        getattr(getattr(target.Spreadsheet, lines), f"{change}ByIndex")(start + index, 1)

    def enter(self, name, row, column, value):
        """A number or text, at an offset from the named range's first cell that may lie outside it."""
        target = self.cells(name)
        corner = target.RangeAddress
        cell = target.Spreadsheet.getCellByPosition(corner.StartColumn + column, corner.StartRow + row)
        setattr(cell, "String" if isinstance(value, str) else "Value", value)

    def enter_all(self, entries):
        """As `enter`, but cells below one another are pasted together: Python takes long to get hold of each cell."""
        corners = {name: self.cells(name).RangeAddress for name in {entry[0] for entry in entries}}
        columns = defaultdict(dict)
        for name, row, column, value in entries:
            corner = corners[name]
            columns[corner.Sheet, corner.StartColumn + column][corner.StartRow + row] = value
        sheets = {number: self.book.Sheets[number] for number in {number for number, _ in columns}}
        self.book.enableAutomaticCalculation(False)
        for (number, column), values in columns.items():
            for rows in unbroken_runs(values):
                target = sheets[number].getCellRangeByPosition(column, rows[0], column, rows[-1])
                target.setDataArray([[as_entered(values[row])] for row in rows])
        self.book.enableAutomaticCalculation(True)

    def paste(self, name, rows, down=0, across=0):
        """Copy rows from another workbook, and paste them at an offset from the named range's first cell."""
        source = self.desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, ())
        width = max(map(len, rows))
        copied = source.Sheets[0].getCellRangeByPosition(0, 0, width - 1, len(rows) - 1)
        padded = ([*row, *[None] * width][:width] for row in rows)
        copied.setDataArray([["" if cell is None else as_entered(cell) for cell in row] for row in padded])
        source.CurrentController.select(copied)
        target = self.cells(name)
        corner = target.RangeAddress
        settings = self.service("com.sun.star.sheet.GlobalSheetSettings")
        settings.setPropertyValue("ReplaceCellsWarning", False)
        window = self.book.CurrentController
        window.select(target.Spreadsheet.getCellByPosition(corner.StartColumn + across, corner.StartRow + down))
        window.insertTransferable(source.CurrentController.getTransferable())
        source.close(True)

    def rows(self, name):
        return self.cells(name).getDataArray()

    def is_modified(self):
        return self.book.isModified()

    def get(self, name):
        return self.shown(self.cells(name).getCellByPosition(0, 0))

    def shown(self, cell):
        value = cell.getDataArray()[0][0]
        return ERRORS.get(cell.getError(), f"Err:{cell.getError()}") if cell.getError() else value

    def calculate(self):
        """Seconds, and calls into Python."""
        job = self.service("org.pmpxl.Call")
        calls, start = job.execute(()), time.perf_counter()
        self.book.calculateAll()
        return time.perf_counter() - start, job.execute(()) - calls

    def calculate_bare(self):
        """Where there is no extension."""
        self.book.calculateAll()

    def values(self, names=None):
        """Sheet: rows, for the named sheets or for all."""
        sheets = {}
        for sheet in [self.book.Sheets[name] for name in names] if names else self.book.Sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(False)
            end = cursor.RangeAddress
            rows = sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow).getDataArray()
            sheets[sheet.Name] = [
                [self.shown(sheet.getCellByPosition(c, r)) if value is None else value for c, value in enumerate(row)]
                for r, row in enumerate(rows)
            ]
        return sheets

    def save(self, path):
        self.book.storeToURL(
            uno.systemPathToFileUrl(path), (PropertyValue("FilterName", 0, "Calc MS Excel 2007 XML", 0),)
        )

    def dispatch(self, address):
        frame = self.book.CurrentController.Frame
        self.service("com.sun.star.frame.DispatchHelper").executeDispatch(frame, address, "", 0, ())

    def basic_modules(self, add=None):
        libraries = self.service("com.sun.star.script.ApplicationScriptLibraryContainer")
        libraries.loadLibrary("Standard")
        if add:
            libraries.getByName("Standard").insertByName(add, "REM the user's own")
        return libraries.getByName("Standard").ElementNames

    def quit(self):
        if self.book:
            self.book.close(True)
        try:
            self.desktop.terminate()
        except uno.getClass("com.sun.star.lang.DisposedException"):
            print("LibreOffice left before it answered.", file=sys.stderr)
        self.office.wait(60)
        self.copies.cleanup()


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    for line in sys.stdin:
        method, arguments = json.loads(line)
        print(json.dumps(getattr(driver, method)(*arguments)), flush=True)
    driver.quit()
