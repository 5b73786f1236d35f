"""The menu's steps, as LibreOffice's dialogs. This runs in LibreOffice's Python; `pmpxl.menu` decides what is asked."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import uno
from com.sun.star.beans import PropertyValue
from pmpxl_conversation import FAILED, Click, Conversation, Step

_WIDTH, _MARGIN, _LINE = 300, 8, 9  # in a dialog's own units, which follow the font
_LINE_LETTERS, _MOST_LINES = 76, 18
_OK, _CANCEL = 1, 2
_OPENING, _SAVING = 0, 1  # the file picker's templates
_YES_NO_CANCEL_DEFAULT_NO, _ANSWERS = 4 | 0x50000, {2: "yes", 3: "no"}


def _path(url: str) -> str:
    return str(uno.fileUrlToSystemPath(url)) if url.startswith("file:") else url


def _url(path: str | Path) -> str:
    return str(uno.systemPathToFileUrl(str(path)))


def _active_cell(book: Any) -> tuple[str, str]:
    """Return the sheet's name and the address of the active cell.

    The selection may be a range, so the cursor is read from the view's state.
    """
    view = book.CurrentController
    sheet = view.ActiveSheet
    column, row = view.ViewData.split(";")[3 + sheet.RangeAddress.Sheet].replace("+", "/").split("/")[:2]
    return sheet.Name, sheet.getCellByPosition(int(column), int(row)).AbsoluteName.rpartition(".")[2]


def _selection(book: Any) -> str:
    """Return the addresses of the active sheet's selected ranges. There are none while a chart is selected."""
    chosen, sheet = book.CurrentSelection, book.CurrentController.ActiveSheet
    areas = [chosen.RangeAddress] if hasattr(chosen, "RangeAddress") else getattr(chosen, "RangeAddresses", ())
    ranges = (
        sheet.getCellRangeByPosition(area.StartColumn, area.StartRow, area.EndColumn, area.EndRow)
        for area in areas
        if area.Sheet == sheet.RangeAddress.Sheet
    )
    return ",".join(each.AbsoluteName.rpartition(".")[2] for each in ranges)


class Window:
    """The window in which the menu was clicked. A method whose name is a kind of step gives that step's reply."""

    def __init__(self, context: Any) -> None:
        self._context = context
        self._desktop = context.getByName("/singletons/com.sun.star.frame.theDesktop")
        self._book = self._desktop.CurrentComponent
        self._frame = self._book.CurrentController.Frame
        self._toolkit = self._frame.ContainerWindow.Toolkit
        self._status = self._frame.createStatusIndicator()
        self._ticks = 0

    def _service(self, name: str, *arguments: Any) -> Any:
        services = self._context.ServiceManager
        return services.createInstanceWithArgumentsAndContext(f"com.sun.star.{name}", arguments, self._context)

    def _dialog(self, title: str, text: str, control: str = "", height: int = 0, **settings: Any) -> Any:
        """Show text that can be scrolled and copied, over a control.

        Return the control's model, or None if cancelled.
        """
        model = self._context.ServiceManager.createInstance("com.sun.star.awt.UnoControlDialogModel")

        def add(kind: str, top: int, tall: int, left: int = _MARGIN, wide: int = _WIDTH, **more: Any) -> Any:
            part = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
            for name, value in {"PositionX": left, "PositionY": top, "Width": wide, "Height": tall, **more}.items():
                uno.invoke(part, "setPropertyValue", (name, value))
            model.insertByName(str(len(model.ElementNames)), part)
            return part

        lines = sum(1 + len(line) // _LINE_LETTERS for line in text.split("\n"))
        tall = _LINE * min(lines + 1, _MOST_LINES)
        asked = add(control, 2 * _MARGIN + tall, height, **settings) if control else None
        bottom = tall + 2 * _MARGIN + (height + _MARGIN if control else 0)
        ok_left = _WIDTH - 98 if control else _WIDTH - 42  # a control has a Cancel button too
        add("Button", bottom, 15, ok_left, 50, PushButtonType=_OK, DefaultButton=True)
        if control:
            add("Button", bottom, 15, _WIDTH - 42, 50, PushButtonType=_CANCEL)
        add("Edit", _MARGIN, tall, Text=text, MultiLine=True, ReadOnly=True, AutoVScroll=True, Border=0)
        model.Title, model.Width, model.Height = title, _WIDTH + 2 * _MARGIN, bottom + 15 + _MARGIN
        dialog = self._context.ServiceManager.createInstance("com.sun.star.awt.UnoControlDialog")
        dialog.setModel(model)
        dialog.createPeer(self._toolkit, self._frame.ContainerWindow)
        outer, own = self._frame.ContainerWindow.PosSize, dialog.PosSize
        dialog.setPosSize((outer.Width - own.Width) // 2, (outer.Height - own.Height) // 3, 0, 0, 3)
        accepted = dialog.execute()
        dialog.dispose()
        return asked if accepted else None

    def say(self, step: Step) -> None:
        self._dialog("pmpxl", step.text)

    def refuse(self, step: Step) -> None:
        self._dialog("pmpxl cannot go on", step.text)

    def confirm(self, step: Step) -> str:
        kind = uno.Enum("com.sun.star.awt.MessageBoxType", "QUERYBOX")
        parent = self._frame.ContainerWindow
        box = self._toolkit.createMessageBox(parent, kind, _YES_NO_CANCEL_DEFAULT_NO, "pmpxl asks", step.text)
        return _ANSWERS.get(box.execute(), "")

    def type(self, step: Step) -> str:
        box = self._dialog("pmpxl asks", step.text, "Edit", 13, Text=step.detail)
        return str(box.Text).strip() if box else ""

    def choose(self, step: Step) -> str:
        """Ask the user to choose an answer, and return its number.

        No answer is selected at first, so that Enter alone cannot make a guess.
        """
        answers = step.detail.split("\n")
        items = uno.Any("[]string", tuple(answers))
        while box := self._dialog(
            "pmpxl asks", step.text, "ListBox", 10 * min(len(answers), 10) + 6, StringItemList=items
        ):
            if box.SelectedItems:
                return str(box.SelectedItems[0] + 1)
        return ""

    def _picked(self, step: Step, template: int, folder: str | Path, name: str = "") -> str:
        picker = self._service("ui.dialogs.FilePicker", template)
        picker.setTitle(step.text)
        picker.setMultiSelectionMode(step.kind == "pick_all")
        picker.setDisplayDirectory(_url(folder))
        picker.setDefaultName(name)
        picker.appendFilter(f"Files ({step.patterns})", step.patterns)
        return "\n".join(map(_path, picker.getSelectedFiles())) if picker.execute() else ""

    def pick(self, step: Step) -> str:
        return self._picked(step, _OPENING, step.detail)

    pick_all = pick

    def save_as(self, step: Step) -> str:
        return self._picked(step, _SAVING, Path(step.detail).parent, Path(step.detail).name)

    def snapshot(self, step: Step) -> None:
        self._book.storeToURL(_url(step.detail), (PropertyValue("FilterName", 0, "Calc MS Excel 2007 XML", 0),))

    def open(self, step: Step) -> None:
        """Open a file in LibreOffice. A storm's CSV is read as separated by commas, whatever the user last chose."""
        is_csv = step.detail.lower().endswith(".csv")
        options = (PropertyValue("FilterOptions", 0, "44,34,76", 0),) if is_csv else ()
        if not self._desktop.loadComponentFromURL(_url(step.detail), "_default", 0, options):
            raise OSError(f"It has no program for {step.detail}. Open it yourself.")

    def _work(self, text: str) -> None:
        self._ticks += 1
        self._status.start(f"pmpxl: {text}...", 50)
        self._status.setValue(self._ticks % 50)
        self._toolkit.reschedule()

    def converse(self, python: str, command: str) -> None:
        book = self._book
        click = Click("libreoffice", command, _path(book.URL) or book.Title, *_active_cell(book), _selection(book))
        try:
            conversation = Conversation(python, click)
        except OSError as error:
            cure = "Close LibreOffice and run: pmpxl install --libreoffice"
            self.refuse(Step("refuse", f"{python} cannot be started ({error.strerror}). {cure}"))
            return
        try:
            reply = ""
            while (step := conversation.advance(reply)).kind != "end":
                if step.kind == "work":
                    self._work(step.text)
                    continue
                self._status.end()
                try:
                    reply = getattr(self, step.kind)(step) or ""
                except Exception as error:  # UNO's exceptions have a Message
                    reply = f"{FAILED}{getattr(error, 'Message', '') or error}"
        finally:
            conversation.close()
            self._status.end()
