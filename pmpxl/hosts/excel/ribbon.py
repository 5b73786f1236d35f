"""The pmpxl tab of Excel's ribbon, from the menu's list."""

from lxml import etree

from pmpxl.hosts.menus import Entry, Menu
from pmpxl.xlsx.package import Element

PART = "customUI/customUI.xml"
_NAMESPACE = "http://schemas.microsoft.com/office/2006/01/customui"


def _add(parent: Element, kind: str, /, **attributes: str) -> Element:
    return etree.SubElement(parent, f"{{{_NAMESPACE}}}{kind}", attributes)


def _button(parent: Element, command: str, label: str, **looks: str) -> None:
    _add(parent, "button", id=f"pmpxl.{command}", label=label, tag=command, onAction="PmpxlClicked", **looks)


def _control(group: Element, entry: Entry) -> None:
    looks = {"size": "large", "imageMso": entry.icon, "screentip": entry.label, "supertip": entry.tip}
    if not entry.choices:
        _button(group, entry.name, entry.label, **looks)
        return
    menu = _add(group, "menu", id=f"pmpxl.{entry.name}", label=entry.label, **looks)
    for command, label in entry.commands.items():
        _button(menu, command, label)


def xml(menu: Menu) -> bytes:
    root = etree.Element(f"{{{_NAMESPACE}}}customUI", nsmap={None: _NAMESPACE})
    tab = _add(_add(_add(root, "ribbon"), "tabs"), "tab", id="pmpxl", label="pmpxl")
    for label, entries in menu.items():
        group = _add(tab, "group", id=f"pmpxl.{label}", label=label)
        for entry in entries:
            _control(group, entry)
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True))
