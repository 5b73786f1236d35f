"""The pmpxl menu of LibreOffice Calc, from the menu's list."""

from xml.sax.saxutils import escape

from pmpxl.hosts.menus import Entry, Menu

_ADDONS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="Addons"
 oor:package="org.openoffice.Office"><node oor:name="AddonUI"><node oor:name="OfficeMenuBar">
<node oor:name="org.pmpxl.calc" oor:op="replace">{}</node>
</node></node></oor:component-data>
"""


def _properties(**values: str) -> str:
    return "".join(f'<prop oor:name="{name}"><value>{escape(value)}</value></prop>' for name, value in values.items())


def _submenu(title: str, items: list[str], **more: str) -> str:
    """Write the XML of a submenu. LibreOffice sorts the items by their nodes' names."""
    nodes = (f'<node oor:name="m{index:02}" oor:op="replace">{item}</node>\n' for index, item in enumerate(items))
    return f'{_properties(Title=title, **more)}<node oor:name="Submenu">\n{"".join(nodes)}</node>'


def _item(entry: Entry, key: str) -> str:
    items = [
        _properties(Title=label, URL=f'macro:///pmpxl_setup.Setup.PmpxlMenu("{key}","{command}")')
        for command, label in entry.commands.items()
    ]
    return _submenu(entry.label, items) if entry.choices else items[0]


def addons_xcu(menu: Menu, key: str) -> str:
    """Write Addons.xcu, which declares the menu.

    A hyperlink or a button in a workbook can name a macro too, but cannot know this installation's `key`.
    """
    items = []
    for entries in menu.values():
        items += [_properties(URL="private:separator"), *(_item(entry, key) for entry in entries)]
    return _ADDONS.format(_submenu("p~mpxl", items[1:], Context="com.sun.star.sheet.SpreadsheetDocument"))
