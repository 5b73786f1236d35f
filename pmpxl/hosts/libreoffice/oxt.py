"""Building the extension, pmpxl.oxt, from the registry."""

import io
import json
import secrets
import sys
import zipfile
from importlib.resources import files
from xml.sax.saxutils import escape

from pmpxl import __version__
from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.kinds import Number
from pmpxl.functions.machinery.registry import Function
from pmpxl.hosts.libreoffice.menu import addons_xcu
from pmpxl.hosts.menus import Menu

IDENTIFIER = "org.pmpxl.calc"

_DESCRIPTION = f"""<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="{IDENTIFIER}"/>
  <version value="{__version__}"/>
  <display-name><name lang="en">pmpxl: design rainfall and PMP</name></display-name>
</description>
"""
_LIBRARY = """<?xml version="1.0" encoding="UTF-8"?>
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="pmpxl_setup"
 library:readonly="true" library:passwordprotected="false">{}</library:library>
"""
_MODULE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Setup"
 script:language="StarBasic">{}</script:module>
"""
_MOST_ARGUMENTS = 1 + max(len(function.arguments) for function in FUNCTIONS.values())


def _source(name: str) -> str:
    return (files("pmpxl.hosts.libreoffice") / "extension" / name).read_text(encoding="utf-8")


def _basic(function: Function) -> str:
    """Write the Basic function that stands for a pmpxl function.

    Basic drops surplus arguments and halts on absent ones, so it takes any and Python judges them.
    """
    count = _MOST_ARGUMENTS if function.arguments[-1].repeats else len(function.arguments) + 1
    names = [f"a{index}" for index in range(count)]
    return "\n".join(
        [
            f"REM {function.signature}",
            f"Function {function.name}({', '.join(f'Optional {name}' for name in names)}) As Variant",
            f"    Dim cells({count - 1}) As Variant",
            *(f"    If Not IsMissing({name}) Then cells({index}) = {name}" for index, name in enumerate(names)),
            f'    {function.name} = PmpxlCall("{function.name}", cells)',
            "End Function\n",
        ]
    )


def _zeros(function: Function) -> dict[int, bool]:
    """Return the optional arguments for which 0 is not the default, by position, and whether 0 is valid there."""
    return {
        index: isinstance(argument.kind, Number) and argument.kind.admits(0)
        for index, argument in enumerate(function.arguments)
        if argument.optional and argument.default != 0
    }


def functions_module(system_python: str) -> str:
    bridge = _source("bridge.bas").replace("@SYSTEM_PYTHON@", system_python)
    return "\n".join([bridge, *map(_basic, FUNCTIONS.values())])


def contents(menu: Menu, system_python: str, key: str) -> dict[str, str]:
    """Return the text of each file in the extension, by name.

    `system_python` is such as "python3.11" where LibreOffice has no Python of its own. `key` is the menu's.
    """
    zeros = {name: _zeros(function) for name, function in FUNCTIONS.items()}
    return {
        "description.xml": _DESCRIPTION,
        "META-INF/manifest.xml": _source("manifest.xml"),
        "Events.xcu": _source("Events.xcu"),
        "Addons.xcu": addons_xcu(menu, key),
        "pmpxl_setup/script.xlb": _LIBRARY.format('<library:element library:name="Setup"/>'),
        "pmpxl_setup/dialog.xlb": _LIBRARY.format(""),
        "pmpxl_setup/Setup.xba": _MODULE.format(escape(_source("setup.bas").replace("@NAMES@", "|".join(FUNCTIONS)))),
        "pmpxl_job.py": _source("pmpxl_job.py"),
        "pythonpath/pmpxl_client.py": _source("pmpxl_client.py"),
        "pythonpath/pmpxl_conversation.py": (files("pmpxl.hosts") / "conversation.py").read_text(encoding="utf-8"),
        "pythonpath/pmpxl_menu.py": _source("pmpxl_menu.py"),
        "pythonpath/pmpxl_skips.py": _source("pmpxl_skips.py"),
        "functions.bas": functions_module(system_python),
        "settings.json": json.dumps({"python": sys.executable, "key": key, "zeros": zeros}),
    }


def build(menu: Menu, system_python: str = "") -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in contents(menu, system_python, secrets.token_hex(16)).items():
            archive.writestr(zipfile.ZipInfo(name), text.encode("utf-8"), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
