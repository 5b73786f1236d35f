"""The spreadsheet program's window, as an entry of the menu uses it.

Each program carries out these kinds of step, and nothing else. A reply is empty if the user cancels.

    work            show `text` in the status bar
    say, refuse     show `text`
    confirm         ask `text`; the reply is "yes" or "no"
    type            ask `text`, offering `detail`; the reply is what was typed
    choose          ask `text`, with a line of `detail` for each answer; the reply is its number (LibreOffice only)
    pick, pick_all  a file picker titled `text`, in the folder `detail`, for `patterns`; a path on each line
    save_as         the same for a file to write, offering the path `detail`
    snapshot        write the workbook, as it is on the screen, to the path `detail`
    open            open the file `detail`
"""

import textwrap
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path, PureWindowsPath

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.hosts.conversation import FAILED, Click, Step

_EXCEL_BOX = 900  # characters; Excel's message and input boxes cut off what is beyond about 1,024
_EXCEL_LINES = 20


class Cancelled(Exception):
    """The user has chosen to stop."""


def pages(lines: Iterable[str], room: int = _EXCEL_BOX) -> list[str]:
    """Split the lines into pieces that each fit one of Excel's boxes."""
    filled: list[list[str]] = [[]]
    for line in (piece for whole in lines for piece in textwrap.wrap(whole, room - 1) or [""]):
        if len(filled[-1]) == _EXCEL_LINES or len("\n".join([*filled[-1], line])) > room:
            filled.append([])
        filled[-1].append(line)
    return ["\n".join(page) for page in filled]


def _patterns(suffixes: Sequence[str]) -> str:
    return ";".join(f"*{suffix}" for suffix in suffixes) or "*.*"


class Screen:
    def __init__(self, click: Click, scratch: Path, show: Callable[[Step], str]) -> None:
        self.click, self._scratch, self._show = click, scratch, show
        self.in_excel = click.program == "excel"
        self.workbook_name = PureWindowsPath(click.workbook).name  # of a path of either kind, or of a web address
        self.sources = [Path(click.workbook)] if Path(click.workbook).is_absolute() else []
        places = [*(path.parent for path in self.sources), Path.home() / "Documents"]
        self.folder = next((place for place in places if place.is_dir()), Path.home())

    def _ask(self, kind: str, text: str = "", detail: object = "", patterns: str = "") -> str:
        text = text.replace(str(self._scratch / "_")[:-1], "")  # a snapshot goes by its workbook's name
        reply = self._show(Step(kind, text, str(detail), patterns))
        if reply.startswith(FAILED):
            raise PmpxlError(f"{'Excel' if self.in_excel else 'LibreOffice'} could not do that. {reply.strip()}")
        return reply

    def _require(self, kind: str, text: str, detail: object = "", patterns: str = "") -> str:
        if reply := self._ask(kind, text, detail, patterns):
            return reply
        raise Cancelled

    def work(self, doing: str) -> None:
        self._ask("work", doing)

    def progress(self, doing: str, done: int, steps: int) -> None:
        self.work(doing)

    def say(self, text: str, *, is_refusal: bool = False) -> None:
        """Show a message. Excel shows a long text a page at a time, for as long as the user wants more."""
        *earlier, last = pages(text.splitlines()) if self.in_excel else [text]
        if all(self._ask("confirm", f"{page}\n\nThere is more. Show it?") == "yes" for page in earlier):
            self._ask("refuse" if is_refusal else "say", last)

    def confirm(self, question: str) -> bool:
        return self._require("confirm", question) == "yes"

    def _shortened(self, question: str) -> str:
        """Return a question that fits Excel's box.

        A question that would fill Excel's box is shown first, and its last line is asked.
        """
        if not self.in_excel or len(pages(question.splitlines(), _EXCEL_BOX * 2 // 3)) == 1:
            return question
        self.say(question)
        return pages(question.splitlines()[-1:], _EXCEL_BOX // 2)[-1]

    def type(self, question: str, offered: str = "") -> str:
        return self._require("type", self._shortened(question), offered)

    def choose(self, question: str, answers: Sequence[str]) -> int:
        """Ask the user to choose, and return the answer's index. In Excel, which has no list box, it is typed."""
        answers = [" ".join(answer.split()) for answer in answers]
        if not self.in_excel:
            return int(self._require("choose", question, "\n".join(answers))) - 1
        question, numbers = self._shortened(question), [str(index + 1) for index in range(len(answers))]
        lists = pages(map("{}. {}".format, numbers, answers), _EXCEL_BOX - len(question))
        prompt = "Type a number, or + for more of the list" if len(lists) > 1 else "Type a number"
        page = 0
        while (typed := self._require("type", f"{question}\n\n{lists[page]}\n\n{prompt}.").strip()) not in numbers:
            page = (page + (typed == "+")) % len(lists)
        return numbers.index(typed)

    def pick(self, title: str, *suffixes: str, several: bool = False) -> list[Path]:
        reply = self._require("pick_all" if several else "pick", title, self.folder, _patterns(suffixes))
        picked = [Path(line) for line in reply.split("\n")]
        self.sources += picked
        return picked

    def _may_replace(self, path: Path, *, was_asked: bool) -> bool:
        if not path.exists():
            return True
        if any(files.are_one(path, source) for source in self.sources):
            cause = "is the workbook on the screen, or a file that is being read"
        elif path.with_name(f".~lock.{path.name}#").exists():
            cause = "is open in LibreOffice"
        else:
            return was_asked or self.confirm(f"{path} already exists. Replace it?")
        self.say(f"{path} {cause}. Choose another name.", is_refusal=True)
        return False

    def save_as(self, title: str, stem: str, suffix: str, *, beside: str = "") -> Path:
        """Ask for a path that is free or may be replaced, as is the one `beside` it with that suffix."""
        offered = self.folder / f"{stem}{suffix}"
        while True:
            picked = Path(self._require("save_as", title, offered, _patterns([suffix])))
            offered = picked if picked.suffix.lower() == suffix else picked.with_name(picked.name + suffix)
            targets = [offered, offered.with_suffix(beside)] if beside else [offered]
            # LibreOffice's picker has asked about the file that was picked. Excel's does not ask.
            if all(self._may_replace(each, was_asked=each == picked and not self.in_excel) for each in targets):
                return offered

    def snapshot(self, formats: Sequence[str] = (".xlsx", ".xlsm"), purpose: str = "compute") -> Path:
        """Save a copy of the workbook with its unsaved edits. Excel can copy it only in the format that it has."""
        if not self.workbook_name:
            raise PmpxlError("No workbook is open for editing. Open a study, and enable editing if you are asked.")
        name = Path(self.workbook_name)
        suffix = name.suffix.lower() if self.in_excel and name.suffix else ".xlsx"
        if suffix not in formats:
            cure = "Save it as an Excel Workbook (.xlsx) first."
            raise PmpxlError(f"pmpxl cannot {purpose} {name} in that format. {cure}")
        copy = self._scratch / f"{name.stem}{suffix}"
        self.work("Copying the workbook")
        self._ask("snapshot", detail=copy)
        return copy

    def open(self, path: Path) -> None:
        self._ask("open", detail=path)
