"""Excel's ribbon with no Excel: its XML against Microsoft's schema, and its VBA over the real relay and menu."""

import json
import os
import re
import tempfile
from importlib.resources import files
from pathlib import Path

import pytest
from openxml_audit import OpenXmlValidator
from pyopenvba.interpreter._values import error

from pmpxl.actions.menu_entries import MENU
from pmpxl.hosts.excel import xlam
from tests.support.clicks import COMMANDS, FIRST_CHOICES, PARK, use
from tests.support.ribbon import Ribbon

pytestmark = pytest.mark.xdist_group("ribbon")


def call(module, name, arguments):
    """xlwings hands empty text over as None."""
    from pmpxl.hosts.excel import relay

    assert module == relay.__name__
    return getattr(relay, name)(*(each or None for each in arguments))


@pytest.fixture(scope="module")
def add_in(tmp_path_factory):
    path = tmp_path_factory.mktemp("ribbon") / xlam.NAME
    path.write_bytes(xlam.build("C:\\pmpxl\\python.exe", MENU))
    return path


@pytest.fixture
def ribbon(add_in, tmp_path, monkeypatch):
    """With nothing on the PATH, no program is started to open a result."""
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    for name in ("PATH", "TMPDIR"):
        monkeypatch.setenv(name, str(scratch))
    return Ribbon(add_in, call)


def test_the_xml_keeps_to_the_schema(ribbon, add_in):
    """The Open XML SDK's description of customUI 2006, as openxml-audit ships it."""
    source = files("openxml_audit") / "data/openxml/schemas/schemas_microsoft_com_office_2006_01_customui.json"
    types = {each["Name"]: each for each in json.loads(source.read_bytes())["Types"]}

    def check(element, name):
        declared = {each["QName"].lstrip(":"): each for each in types[name].get("Attributes", ())}
        assert set(element.attrib) <= declared.keys(), name
        for attribute, value in element.attrib.items():
            limits = [each for rule in declared[attribute].get("Validators", ()) for each in rule.get("Arguments", ())]
            assert 0 < len(value) <= min([int(each["Value"]) for each in limits if each["Name"] == "MaxLength"] or [9])
        for child in element:
            (kind,) = (each["Name"] for each in types[name]["Children"] if each["Name"].endswith(f":{tag(child)}"))
            check(child, kind)

    def tag(element):
        return element.tag.removeprefix("{http://schemas.microsoft.com/office/2006/01/customui}")

    check(ribbon.xml, f"mso:CT_CustomUI/mso:{tag(ribbon.xml)}")
    ids = ribbon.xml.xpath("//@id")
    assert len(set(ids)) == len(ids) and all(re.fullmatch(r"[a-z][\w.-]*", each) for each in ids)
    assert list(ribbon.buttons) == COMMANDS
    assert OpenXmlValidator().validate(add_in).errors == []


@pytest.mark.sweep
@pytest.mark.parametrize("command", FIRST_CHOICES)
def test_each_button(ribbon, command, folder):
    use(command, ribbon.click, folder)
    assert any(str(status).startswith("pmpxl: ") for status in ribbon.host.statuses[1:])


def test_every_callback_reaches_python_and_can_be_cancelled(ribbon):
    started = []
    ribbon.call = lambda _, name, arguments: ["end"] if name == "advance" else started.extend(arguments[:1])
    for command in COMMANDS:
        ribbon.click(command)
    assert started == COMMANDS
    ribbon.call = call
    assert ribbon.click("study.usual", "").saw("say", "refuse") == ""


def test_failures_are_said_and_leave_excel_as_it_was(ribbon, folder):
    failed = ribbon.click("upgrade", workbook=folder / "gone.xlsx")
    assert failed.saw("refuse") == "Excel could not do that. The disk is full."
    assert "No workbook is open" in ribbon.click("upgrade").saw("refuse")
    ribbon.call = None
    assert "Python is gone" in ribbon.click("help").saw("refuse")


def test_esc_stops_the_work_and_leaves_nothing(ribbon, folder):
    def press_esc():
        if "Making the copy" in ribbon.host.statuses[-1]:
            raise error(18)

    user = ribbon.click("copy.portable", folder / "copy.xlsx", workbook=PARK, when_idle=press_esc)
    assert user.saw("say", "refuse") == "" and [*folder.iterdir(), *Path(os.environ["TMPDIR"]).iterdir()] == []


def test_a_python_that_dies_is_said(ribbon):
    from pmpxl.hosts.excel import relay

    user = ribbon.click("help", when_idle=lambda: relay._current[0]._process.kill())
    assert "stopped without a word" in user.saw("refuse")


def test_no_formula_can_start_an_action(add_in):
    """A formula can call any Function of an add-in, and a shape any Sub that needs no argument."""
    modules = xlam.read_modules(add_in)
    assert not re.search(r"(?m)^(Public |Private )?(Function |Sub \w+\(\))", modules.pop("PmpxlRibbon"))
    others = "\n".join(modules.values())
    assert re.findall(r"CallUDF\(?([^,]+)", others) == ['"pmpxl.udfs"'] and "PmpxlClicked" not in others
