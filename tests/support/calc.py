"""Real LibreOffice, with a profile and an extension folder of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

from pmpxl.hosts.libreoffice import install
from tests.support.helpers import lacking

UNO_PYTHON = "/usr/bin/python3"


def require_libreoffice():
    if sys.platform != "linux" or not install.program_folder():
        lacking("needs LibreOffice on Linux")
    if (
        not Path(UNO_PYTHON).exists()
        or subprocess.run([UNO_PYTHON, "-c", "import uno"], env=install.environment()).returncode
    ):
        lacking("needs python3-uno")


class Home:
    """A user who has never run LibreOffice."""

    def __init__(self, folder):
        require_libreoffice()
        self.folder = folder
        self.own = {
            "HOME": str(folder),
            "XDG_CONFIG_HOME": str(folder / "config"),
            "UNO_SHARED_PACKAGES_CACHE": (folder / "shared").as_uri(),
        }

    def pmpxl(self, *arguments):
        """With pmpxl's environment first on the PATH, as when it is activated."""
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        command = [sys.executable, "-m", "pmpxl", *arguments]
        return subprocess.run(
            command, env=os.environ | self.own | {"PATH": path}, capture_output=True, encoding="utf-8"
        )

    def calc(self, **environment):
        return Calc(install.environment() | self.own | environment)


class Calc:
    """Its methods are those of calc_driver.Driver."""

    def __init__(self, environment):
        command = [UNO_PYTHON, Path(__file__).with_name("calc_driver.py"), install.program_folder() / "soffice"]
        self.driver = subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __getattr__(self, method):
        def ask(*arguments):
            self.driver.stdin.write(json.dumps([method, arguments], default=str).encode() + b"\n")
            self.driver.stdin.flush()
            return json.loads(self.driver.stdout.readline())

        return ask

    def evaluate(self, formula):
        self.set("Z1", [formula])
        return self.get("Z1")

    def workers(self):
        """The process numbers of pmpxl's workers under this LibreOffice."""
        found, waiting = [], [self.driver.pid]
        while waiting:
            process = Path("/proc", str(waiting.pop()))
            if b"libreoffice.worker" in (process / "cmdline").read_bytes():
                found.append(int(process.name))
            for children in process.glob("task/*/children"):
                waiting += children.read_bytes().decode().split()
        return found

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.communicate(timeout=90)
