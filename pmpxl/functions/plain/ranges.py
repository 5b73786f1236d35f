"""Reading ranges as the functions read them."""

from pmpxl.functions.machinery.kinds import INCOMPLETE_MARK, MISSING_MARKS
from pmpxl.functions.plain.declaring import NO_VALUE, Each, Step, part, require, shorthand

# With the exponent, a date, a time or a percentage is no number. The separators are given, so no locale matters.
shorthand("TEXT_AS_NUMBER(text)", '_xlfn.NUMBERVALUE(SUBSTITUTE(TRIM(text)," ","?")&"E0",".","|")')

_MARKS = [f'tidy="{mark}"' for mark in ("", *sorted(MISSING_MARKS))]
_IS_MISSING = f'OR({",".join(_MARKS)},LEFT(tidy,{len(INCOMPLETE_MARK)})="{INCOMPLETE_MARK}")'
_HAS_DIGIT = "OR(" + ",".join(f'ISNUMBER(FIND("{digit}",tidy))' for digit in range(10)) + ")"
_WITHOUT_UNITS = "tidy"
for _unit in ("inches", "inch", "in", "mm", "cm", "e"):
    _WITHOUT_UNITS = f'SUBSTITUTE({_WITHOUT_UNITS},"{_unit}","")'
_IS_MISTYPED = f'OR(tidy="{NO_VALUE}",AND({_HAS_DIGIT},EXACT({_WITHOUT_UNITS},UPPER({_WITHOUT_UNITS}))))'

part(
    "NUMBERS(cells,lowest)",
    "Reading a range: blanks, missing marks and headings are skipped, and any other text is refused",
    Each(
        "tidy",
        "Tidied",
        "IF(ISNUMBER(cells),cells,IF(ISLOGICAL(cells),#VALUE!,"
        'IFERROR(TEXT_AS_NUMBER(SUBSTITUTE(cells,"\N{NO-BREAK SPACE}"," ")),LOWER(TRIM(cells)))))',
    ),
    Each(
        "number",
        "As read",
        f'IF(ISNUMBER(tidy),IF(AND(tidy>=lowest,tidy<=1E15),tidy,#NUM!),IF({_IS_MISSING},"",'
        f'IF(COUNT(ABOVE(tidy))>0,#VALUE!,IF({_IS_MISTYPED},#VALUE!,""))))',
    ),
    require("Every cell can be read", f'COUNTIF(number,"{NO_VALUE}")=0'),
    Step("filled", "Cells not blank", 'SUMPRODUCT(--(tidy<>""))'),
)

part(
    "PAIRS(first,second)",
    "Two ranges that pair off, without the places that are empty in the second",
    require("Same length", "ROWS(first)=ROWS(second)"),
    Each("kept", "First of the pair", 'IF(second="","",first)'),
    require("No half pair", "COUNT(kept)=COUNT(second)"),
    Step("count", "Pairs", "COUNT(second)"),
)
# How many pairs an optional table of two columns has: none, or two and more.
shorthand(
    "OWN_ROWS(first,second)",
    "IF(FILLED(first)+FILLED(second)=0,0,IF(PAIRS(first,second)<2,#NUM!,PAIRS(first,second)))",
)
