"""Someone at the menu, who gives prepared replies and remembers what was shown."""

import shutil
import tempfile
from pathlib import Path

from pmpxl.hosts.conversation import Click
from pmpxl.menu.entries import carry_out
from pmpxl.menu.screen import Screen


class User:
    def __init__(self, *replies):
        self.replies, self.shown = list(replies), []

    def answer(self, kind, text="", detail=""):
        self.shown.append((kind, text, detail))
        if text.endswith("There is more. Show it?"):
            return "yes"
        if kind in ("work", "say", "refuse", "open"):
            return ""
        assert self.replies, f"Nothing was prepared for: {text}"
        reply = self.replies.pop(0)
        return "\n".join(map(str, reply)) if isinstance(reply, list) else str(reply)

    def saw(self, *kinds):
        return "\n".join(text for kind, text, _ in self.shown if kind in kinds)

    @property
    def opened(self):
        return [Path(detail) for kind, _, detail in self.shown if kind == "open"]


def click(command, *replies, program="libreoffice", workbook="", on_screen=None, cell=("", "")):
    """With no spreadsheet program. `on_screen` is the workbook with its unsaved edits."""
    user = User(*replies)

    def show(step):
        if step.kind == "snapshot":
            shutil.copy(on_screen or workbook, step.detail)
            return ""
        return user.answer(step.kind, step.text, step.detail)

    with tempfile.TemporaryDirectory() as scratch:
        carry_out(Screen(Click(program, command, str(workbook), *cell), Path(scratch), show))
    assert user.replies == [] and "fault in pmpxl" not in user.saw("refuse"), user.shown
    return user
