"""The function reference, made from the registry."""

from itertools import groupby

from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.registry import Function

_INTRODUCTION = """# Function reference

<!-- Made by `python -m workbooks.build` from the declarations in pmpxl/functions/. -->

## Rules for every function

- `return_period` is in years and above 1.
- **A positive shape is a heavy upper tail**: Koutsoyiannis's kappa and Coles's xi, the opposite of SciPy's
  `c` and Hosking's `k`. A shape lies between -1 and 1. `location` is a depth.
- `[brackets]` are optional. A blank cell or `""` means omitted. Words ignore case and outer spaces.
- A range in place of a number or a word gives a range of results, each with its own error. A column and a
  row make a table. A function that returns a row gives one row for each cell of a column.
- `data` is one row or column; a whole column works. Blanks, headings above the first number and the marks
  NA, N/A, M and - are skipped, and a number stored as text is read. Any other text, an error, a negative
  depth or a block of several rows and columns is an error. So is a mistyped depth such as `12,5` at the top.
- `units` is `"mm"` or `"in"`. Results come back in the unit given.
- A failure is a real error: `#VALUE!` for a wrong kind of input, `#NUM!` for a value out of range or a fit
  that does not exist. `=PMP_WHY("GEV_QUANTILE", 0.99, 40, 12, 0.1)` gives the reason in words.
- A result of several cells spills in Excel 365. Elsewhere select the cells and press Ctrl+Shift+Enter, or
  pick one with `INDEX`.
- Anything random has a fixed seed, so a value never changes on recalculation.

The tests run every example below. Its lower-case names are ranges on the Samples sheet of
`workbooks/self_test.xlsx`.
"""


def _entry(function: Function) -> str:
    example = function.example
    expected = f"{example.expected:.6g}" if isinstance(example.expected, float) else example.expected
    lines = [f"### {function.name}", f"`{function.signature}`", function.description, function.details]
    rows = [f"| `{argument.name}` | {argument.help} |" for argument in function.arguments]
    lines.append("\n".join(["| Argument | Meaning |", "| --- | --- |", *rows]))
    lines.append(f"`={function.example_formula}` gives {expected}. Expected value from {example.origin}.")
    return "\n\n".join(line for line in lines if line)


def page() -> str:
    parts, contents = [], []
    for topic, group in groupby(FUNCTIONS.values(), key=lambda function: function.topic):
        functions = list(group)
        links = ", ".join(f"[{function.name}](#{function.name.lower()})" for function in functions)
        contents.append(f"| {topic} | {links} |")
        parts += [f"## {topic}", *map(_entry, functions)]
    table = "\n".join(["| Topic | Functions |", "| --- | --- |", *contents])
    return "\n\n".join([_INTRODUCTION.rstrip(), table, *parts]) + "\n"
