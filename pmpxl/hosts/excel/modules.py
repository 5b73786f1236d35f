"""The add-in's VBA: the fixed modules in vba/, and those written from the registry."""

from importlib.metadata import version
from importlib.resources import files
from itertools import groupby

from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.registry import Function
from pmpxl.hosts.excel.server import SERVER_ARGUMENTS

_PIECE = 50  # characters of text in a line of VBA, which holds 1,023


def source(name: str) -> str:
    return (files("pmpxl.hosts.excel") / "vba" / name).read_text(encoding="utf-8")


def literal(text: str) -> str:
    """Write a VBA expression for a text, in ASCII, so that it does not depend on Windows' code page."""
    pieces: list[str] = []
    for plain, run in groupby(text, lambda character: " " <= character <= "~"):
        part = "".join(run)
        if plain:
            pieces.append('"' + part.replace('"', '""') + '"')
        else:
            units = memoryview(part.encode("utf-16-le")).cast("H")
            pieces += [f"ChrW({unit})" for unit in units]
    return " & ".join(pieces) or '""'


def _returning(name: str, text: str) -> str:
    pieces = [text[start : start + _PIECE] for start in range(0, len(text), _PIECE)]
    lines = [f"    {name} = {name} & {literal(piece)}" for piece in pieces]
    return "\n".join([f"Public Function {name}() As String", *lines, "End Function\n"])


def _wrapper(function: Function) -> str:
    name, last = function.name, function.arguments[-1]
    declared = [
        f"ParamArray {each.host_name}() As Variant"
        if each.repeats
        else f"{'Optional ' if each.optional else ''}{each.host_name} As Variant"
        for each in function.arguments
    ]
    values = f"Array({', '.join(f'PmpxlValue({each.host_name})' for each in function.arguments if not each.repeats)})"
    body = [f'{name} = PmpxlCall("{name}", {values})']
    if last.repeats:
        fixed = len(function.arguments) - 1
        body = [
            "Dim values As Variant, index As Long",
            f"values = {values}",
            f"ReDim Preserve values(0 To UBound({last.host_name}) + {fixed})",
            f"For index = 0 To UBound({last.host_name})",
            f"    values(index + {fixed}) = PmpxlValue({last.host_name}(index))",
            "Next index",
            f'{name} = PmpxlCall("{name}", values)',
        ]
    heading = f"Public Function {name}({', '.join(declared)}) As Variant"
    return "\n".join([heading, *(f"    {line}" for line in body), "End Function\n"])


def _description(function: Function) -> str:
    """Write the VBA that describes one function to Excel's function wizard.

    A procedure for each function keeps every one far below VBA's limit of 64 kB.
    """
    helps = [f"    helps({index}) = {literal(each.help)}" for index, each in enumerate(function.arguments)]
    return "\n".join(
        [
            f"Private Sub Describe_{function.name}()",
            f"    Dim helps(0 To {len(helps) - 1}) As Variant",
            *helps,
            f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{function.name}", '
            f"Description:={literal(function.description)}, Category:={literal(function.category)}, "
            "ArgumentDescriptions:=helps",
            "    PmpxlIsDescribed = True",
            "End Sub\n",
        ]
    )


def standard_modules(interpreter: str) -> dict[str, str]:
    private = "Option Explicit\nOption Private Module\n"
    describe_all = [
        "Public PmpxlIsDescribed As Boolean\n",
        "Public Sub PmpxlDescribe()",
        "    On Error Resume Next  ' one failure must not lose the help of the rest",
        *(f"    Describe_{name}" for name in FUNCTIONS),
        "End Sub\n",
    ]
    starter = source("PmpxlPython.bas").replace("@XLWINGS@", version("xlwings"))
    return {
        "PmpxlFunctions": "\n".join(["Option Explicit\n", *map(_wrapper, FUNCTIONS.values())]),
        "PmpxlHelp": "\n".join([private, *describe_all, *map(_description, FUNCTIONS.values())]),
        "PmpxlSettings": "\n".join(
            [private, _returning("PmpxlInterpreter", interpreter), _returning("PmpxlNames", " ".join(FUNCTIONS))]
        ),
        "PmpxlPython": starter.replace("@ARGUMENTS@", SERVER_ARGUMENTS.replace('"', '""')),
        "PmpxlCalls": source("PmpxlCalls.bas"),
        "PmpxlRepairs": source("PmpxlRepairs.bas"),
        "PmpxlRibbon": source("PmpxlRibbon.bas"),
    }
