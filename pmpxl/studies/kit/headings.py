"""Durations as people type them: "5 min", "1h", "2 days" or bare numbers, turned into hours on the Workings sheet."""

from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Gravity
from pmpxl.studies.kit.entries import entry
from pmpxl.studies.kit.formulas import either, for_each, when
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook

_MOST_HOURS = 720
_CURE = 'Type each with its unit, as "30 min" or "6 h".'


def _count_of(column: str, *values: int) -> str:
    return f"SUMPRODUCT(COUNTIF({column},{{{','.join(map(str, values))}}}))"


def _bare_numbers(book: StudyBook, hours: str) -> None:
    """Write whether the bare numbers are minutes, and whether that is in doubt.

    A 24 or a fraction is a sign of hours. With no such sign, a number above 720 can only be minutes, and two of 15, 30
    and 60 are taken to be. Others that look like minutes stay hours, but are in doubt, as in 15, 30, 1, 6, 24.
    """
    page, bare = book.workings, f"{hours}_bare"
    signs = F(f'COUNTIF({bare},24)+COUNTIF({bare},"<1")')
    page.field("Bare numbers like hours", signs, name=f"{hours}_signs")
    no_sign, is_large = f"{hours}_signs=0", f"MAX({bare})>{_MOST_HOURS}"
    in_minutes = F(f"IF(AND({no_sign},OR({is_large},{_count_of(bare, 15, 30, 60)}>1)),60,1)")
    page.field("Bare numbers in an hour", in_minutes, name=f"{hours}_per_hour")
    like = F(_count_of(bare, 5, 10, 15, 30, 60))
    page.field("Bare numbers like minutes", like, name=f"{hours}_like")
    all_alike = f"AND(MIN({bare})>=5,{hours}_like+{_count_of(bare, 20, 45, 90, 180)}>0)"
    page.field("The shortest is like minutes", F(all_alike), name=f"{hours}_from_five")
    mixed = f"AND({hours}_like>1,MIN({bare})>=1,{_count_of(bare, 30, 60)}>0)"
    as_hours = f"IF({no_sign},OR({hours}_like>1,{hours}_from_five),{hours}_mixed)"
    page.field("Some are like minutes", F(mixed), name=f"{hours}_mixed")
    doubt = F(f"IF({hours}_per_hour=60,NOT({is_large}),{as_hours})")
    page.field("Their unit is in doubt", doubt, name=f"{hours}_in_doubt")


def read_durations(book: StudyBook, typed: str, hours: str, subject: str) -> None:
    """Write the hours of the row or column of inputs named `typed`, as a column named `hours`, and add its checks.

    A cell of that column is empty where nothing is typed, and "n/a" where what is typed is no duration. `subject` says
    where they are, as "Durations on the Data sheet" does. Numbers call no function, and stay live when portable.
    """
    height, width = book.names[typed].shape
    size, place = ("COLUMNS", "1,@#") if width > 1 else ("ROWS", "@#")
    as_number = 'IFERROR(_xlfn.NUMBERVALUE(SUBSTITUTE(TRIM(@typed)," ","?")&"E0",".","|"),"")'
    has_words = f'SUMPRODUCT(ISTEXT({hours}_typed)*({hours}_typed<>""))>0'  # LibreOffice's "?*" counts numbers too
    worded = when(has_words, call("DURATION_HOURS", "@@typed"))
    read = f'IF(@bare="",@worded,IF(@bare>0,@bare/{hours}_per_hour,"n/a"))'
    book.workings.section(subject)
    columns = [
        Column("As typed", when(f"@#<={size}({typed})", entry(typed, place)), "left", "typed", f"{hours}_typed"),
        Column(
            "A bare number",
            for_each("@typed", f"IF(ISNUMBER(@typed),@typed,{as_number})"),
            key="bare",
            name=f"{hours}_bare",
        ),
        Column("If in words", Array(f'IFERROR({worded},"n/a")'), "hours", "worded"),
        Column("Hours", for_each("TRIM(@typed)", read), "hours", name=hours),
    ]
    book.workings.table(columns, max(height, width), open_ended=True)
    _bare_numbers(book, hours)
    unread, any_typed = f'COUNTIF({hours},"n/a")', f"COUNTA({typed})>0"
    first = f'INDEX({hours}_typed,MATCH("n/a",{hours},0))'
    book.checks += [
        Check(
            subject,
            f"{unread}>0",
            f'{subject}: "{{{first}}}" is no duration. Type it as "30 min" or "6 h".',
            applies=any_typed,
            gravity=Gravity.DATA,
        ),
        Check(
            f"{subject}, their unit",
            f"{hours}_in_doubt",
            f'{subject} are read as {{IF({hours}_per_hour=60,"minutes","hours, but look like minutes")}}. {_CURE}',
            applies=any_typed,
            otherwise=either(f"{hours}_per_hour=60", "Bare numbers are read as minutes."),
            gravity=Gravity.DATA,
        ),
    ]
