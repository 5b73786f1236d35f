"""What Word templates and workbooks share: telling a half-typed placeholder from ordinary braces."""

import re
from collections.abc import Container

from pmpxl.errors import PmpxlError

_LONGEST_QUOTE = 70
_ESCAPED_BRACES = re.compile(r"\{_[{%]|[}%]_\}")
_BROKEN_OPENING = re.compile(r"\{\{|\{%|\{\s+[{%]")
_SINGLE_BRACE = re.compile(r"\{\s*(\w+)(\s*\})?")
_FIELD_NAME = re.compile(r"(in|out|doc|table|figure)_\w+", re.IGNORECASE)


def quote(text: str, around: int = 0) -> str:
    """Quote enough of a text, near the position `around`, to find it by."""
    start = max(0, around - _LONGEST_QUOTE // 2) if len(text) > _LONGEST_QUOTE else 0
    end = start + _LONGEST_QUOTE
    before = "..." if start > 0 else ""
    after = "..." if end < len(text) else ""
    return f'"{before}{" ".join(text[start:end].split())}{after}"'


def half_typed_at(rest: str, names: Container[str]) -> int | None:
    """Find the remains of a half-typed placeholder, in a text that has spaces in place of its whole ones."""
    rest = _ESCAPED_BRACES.sub("   ", rest)
    if opening := _BROKEN_OPENING.search(rest):
        return opening.start()
    if rest.count("}") > rest.count("{") and (closing := re.search(r"[}%]\s*\}", rest)):
        return closing.start()
    singles = _SINGLE_BRACE.finditer(rest)
    return next((at.start() for at in singles if _FIELD_NAME.fullmatch(at[1]) or (at[2] and at[1] in names)), None)


def half_typed(place: str) -> PmpxlError:
    return PmpxlError(
        f"{place}: a placeholder is half typed, and cannot be filled. Give it both ends, as in {{{{ in_project }}}}."
    )
