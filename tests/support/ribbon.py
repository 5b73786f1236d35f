"""The add-in's own ribbon VBA in pyOpenVBA's interpreter. Excel's dialogs and workbook are stand-ins."""

import shutil

from lxml import etree
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, member, method, setter
from pyopenvba.interpreter._values import EMPTY, NOTHING, VBAArray, error

from pmpxl.hosts.excel import ribbon, xlam
from pmpxl.xlsx.workbook import Workbook
from tests.support.user import User

# Names of the project's own hide Excel's and VBA's.
STAND_INS = """
Public Application As Object, ActiveWorkbook As Object, ActiveCell As Object, Workbooks As Object
Public ActiveWindow As Object
Public Sub Prepare(host, book, cell)
    Set Application = host: Set Workbooks = host: Set ActiveWorkbook = book: Set ActiveCell = cell
    Set ActiveWindow = cell
End Sub
Public Function PmpxlServer() As Object
    Set PmpxlServer = Application.Server()
End Function
Public Function MsgBox(prompt, buttons, title)
    MsgBox = Application.Box(prompt, buttons)
End Function
Public Function InputBox(prompt, title, offered)
    InputBox = Application.Typed(prompt, offered)
End Function
Public Sub DoEvents()
    Application.Idle
End Sub
"""
ASKING, WARNING, YES, NO, CANCEL = 32, 48, 6, 7, 2


def array(items, first=0):
    made = VBAArray([(first, first + len(items) - 1)])
    for index, item in enumerate(items, start=first):
        made.set([index], item)
    return made


class Control(VBAObject):
    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class Selection(VBAObject):
    def __init__(self, address):
        self.address = address

    @member
    def Address(self):
        return self.address


class Host(VBAObject):
    """Application, its workbook, window and cell, and the server, all in one. `cell` may end with the selection."""

    def __init__(self, call, user, workbook, on_screen, cell):
        self.call, self.user, self.workbook, self.on_screen, self.cell = call, user, workbook, on_screen, cell
        self.statuses, self.cursors, self.when_idle = [], [], lambda: None

    @setter("StatusBar")
    def _status(self, value):
        self.statuses.append(value)

    @setter("Cursor")
    def _cursor(self, value):
        self.cursors.append(int(value))

    @setter("EnableCancelKey")
    def _cancel_key(self, value):
        self.cancel_key = value

    @method
    def Idle(self):
        self.when_idle()
        return EMPTY

    @method
    def Server(self):
        if self.call is None:
            raise error(1000, "Python is gone.")
        return self

    @method
    def CallUDF(self, module, name, arguments):
        result = self.call(module, name, tuple(arguments.elements()))
        return array(result) if isinstance(result, list | tuple) else result

    @method
    def Box(self, prompt, buttons):
        assert len(prompt) <= 1024
        kind = {ASKING: "confirm", WARNING: "refuse"}.get(int(buttons) & 0x70, "say")
        return {"yes": YES, "no": NO}.get(self.user.answer(kind, prompt), CANCEL)

    @method
    def Typed(self, prompt, offered):
        assert len(prompt) <= 1024
        return self.user.answer("type", prompt, offered)

    @method
    def GetOpenFilename(self, FileFilter, Title, MultiSelect):
        picked = self.user.answer("pick", Title, FileFilter)
        return bool(picked) and (array(picked.split("\n"), first=1) if MultiSelect else picked)

    @method
    def GetSaveAsFilename(self, InitialFileName, FileFilter, Title):
        return self.user.answer("save_as", Title, InitialFileName) or False

    @method
    def Open(self, path):
        return self.user.answer("open", detail=path)

    @method
    def SaveCopyAs(self, path):
        if not self.on_screen.exists():
            raise error(1004, "The disk is full.")
        shutil.copy(self.on_screen, path)
        return EMPTY

    @member
    def FullName(self):
        return str(self.workbook)

    @member
    def Worksheet(self):
        return self

    @member
    def Name(self):
        return self.cell[0]

    @member
    def Address(self):
        return self.cell[1]

    @member
    def RangeSelection(self):
        return Selection(self.cell[-1])


class Ribbon:
    """`call` is the server's CallUDF."""

    def __init__(self, add_in, call):
        self.call, self.module = call, xlam.read_modules(add_in)["PmpxlRibbon"]
        self.xml = etree.fromstring(Workbook.open(add_in).package.parts[ribbon.PART])
        self.buttons = {button.get("tag"): button.get("onAction") for button in self.xml.iter("{*}button")}

    def click(self, command, *replies, workbook=None, on_screen=None, cell=None, when_idle=None):
        excel, user = ExcelApplication(), User(*replies)
        self.host = host = Host(self.call, user, workbook, on_screen or workbook, cell)
        host.when_idle = when_idle or host.when_idle
        excel.add_workbook()
        excel.add_module(STAND_INS, name="StandIns")
        excel.add_module(self.module, name="PmpxlRibbon")
        excel.run("Prepare", host, host if workbook else NOTHING, host if cell else NOTHING)
        excel.run(self.buttons[command], Control(command))
        assert user.replies == [] and host.statuses[-1] is False, user.shown
        return user
