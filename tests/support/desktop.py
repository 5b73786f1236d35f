"""LibreOffice in real windows on a virtual screen, worked by the keyboard."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import ExitStack, suppress

from PIL import ImageGrab

from pmpxl.hosts.libreoffice import install
from tests.support.helpers import lacking

_PATIENCE = 180  # seconds
_QUIET_START = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Misc"><prop oor:name="ShowTipOfTheDay"><value>false</value></prop></item>
<item oor:path="/org.openoffice.Setup/Product"><prop oor:name="ooSetupLastVersion"><value>99.9</value></prop></item>
</oor:items>"""


class Desktop(ExitStack):
    """`home` is a `calc.Home`. A picture of each window that is awaited is left in `pictures`."""

    def __init__(self, home, pictures):
        if not all(map(shutil.which, ("Xvfb", "openbox", "xdotool", "xclip"))):
            lacking("needs Xvfb, openbox, xdotool and xclip")
        super().__init__()
        self.environment, self.pictures = install.environment() | home.own | {"LANG": "C.UTF-8"}, pictures
        (profile := home.folder / "config" / "libreoffice" / "4" / "user").mkdir(parents=True, exist_ok=True)
        (profile / "registrymodifications.xcu").write_text(_QUIET_START, encoding="utf-8")

    def _start(self, *command, stdout=subprocess.DEVNULL):
        process = subprocess.Popen(
            command, env=self.environment, stdout=stdout, stderr=subprocess.DEVNULL, start_new_session=True
        )
        self.enter_context(process)
        self.callback(self._stop, process)
        return process

    def _stop(self, process):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)

    def start(self, workbook):
        screen = self._start("Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", stdout=subprocess.PIPE)
        self.environment["DISPLAY"] = f":{int(screen.stdout.readline())}"
        self._start("openbox")
        self._start(install.program_folder() / "soffice", "--norestore", "--nologo", workbook)
        self.wait_for(workbook.name)

    def _xdotool(self, *arguments):
        return subprocess.run(
            ["xdotool", *arguments], env=self.environment, capture_output=True, encoding="utf-8"
        ).stdout

    def picture(self, name):
        number = len(list(self.pictures.glob("*.png"))) + 1
        ImageGrab.grab(xdisplay=self.environment["DISPLAY"]).save(self.pictures / f"{number:02} {name}.png")

    def wait_for(self, title):
        """Until the window in front has this title, which its program's name may follow."""
        deadline = time.monotonic() + _PATIENCE
        while (front := self._xdotool("getactivewindow", "getwindowname").strip()).partition(" LibreOffice")[0].rstrip(
            " -—"
        ) != title:
            if time.monotonic() > deadline:
                self.picture("instead")
                raise AssertionError(f'"{front}" is in front, and not "{title}". See {self.pictures}.')
            time.sleep(0.2)
        time.sleep(1.5)  # a window has its title before it takes keys
        self.picture(title)

    def press(self, *keys):
        self._xdotool("key", "--delay", "200", *keys)

    def copied_text(self):
        """Of a message, which is the control before its button."""
        self.press("shift+Tab", "ctrl+a", "ctrl+c")
        command = ["xclip", "-o", "-selection", "clipboard"]
        return subprocess.run(command, env=self.environment, capture_output=True, encoding="utf-8", timeout=30).stdout

    def enter(self, text):
        """In place of what the box holds. xdotool mistypes accented capitals, so no folder's name is typed."""
        self.press("ctrl+a")
        self._xdotool("type", "--delay", "30", "--", text)
        self.press("Return")
