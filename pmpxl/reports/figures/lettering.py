"""The text in a figure: any script for which the computer has a font, cut to fit, and never read as mathematics."""

import io
import textwrap
import unicodedata
from contextlib import suppress
from functools import cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.figure import Figure as Canvas
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from pmpxl.records.record import listed

Size = tuple[float, float]  # width and height, in cm

_FAMILY = "DejaVu Sans"  # it comes with Matplotlib
_STAND_IN = "\N{WHITE SQUARE}"


def literal(text: str) -> str:
    """Escape dollar signs, since Matplotlib takes what lies between them for mathematics."""
    return text.replace("$", r"\$")


def columns(text: str) -> int:
    """Measure the width of a text in letters. A Chinese character is as wide as two."""
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)


def fitted(text: str, width: int) -> str:
    """Shorten a text to one line of that width.

    A long name loses its middle, since names often differ only at their ends.
    """
    text = " ".join(text.split())
    if columns(text) <= width:
        return text
    kept = (width - 1) * len(text) // columns(text)
    return f"{text[: kept - kept // 3].rstrip()}…{text[len(text) - kept // 3 :].lstrip()}"


def wrapped(text: str, width: int, most_lines: int) -> str:
    text = fitted(text, most_lines * width * 5 // 6)
    return "\n".join(textwrap.wrap(text, max(1, width * len(text) // max(1, columns(text))), break_on_hyphens=False))


@cache
def _letters(path: str) -> frozenset[int]:
    """List the characters that a font can draw.

    There are none if it cannot be read or scaled, or has only a sign for each script.
    """
    with suppress(OSError, RuntimeError):
        font = FT2Font(path)
        if font.scalable and "lastresort" not in font.family_name.replace(" ", "").casefold():
            return frozenset(font.get_charmap())
    return frozenset()


@cache
def _installed() -> list[str]:
    """List the computer's font files, plain faces first.

    They are looked for afresh, since Matplotlib's own list misses a font that was installed later.
    """

    def rank(path: str) -> tuple[bool, bool, str]:
        name = Path(path).stem.casefold()
        return any(face in name for face in ("bold", "italic", "oblique", "light", "thin")), "sans" not in name, path

    return sorted(font_manager.findSystemFonts(), key=rank)


@cache
def _family(path: str) -> str:
    font_manager.fontManager.addfont(path)
    return FT2Font(path).family_name


def _set_fonts(label: Text, undrawn: list[str]) -> None:
    text = label.get_text()
    lacking = {ord(letter) for letter in text if unicodedata.category(letter) != "Cf" and letter != "\n"}
    lacking -= _letters(str(font_manager.findfont(_FAMILY)))
    families = [_FAMILY]
    for path in _installed() if lacking else ():
        if lacking and lacking & _letters(path):
            families.append(_family(path))
            lacking -= _letters(path)
    label.set_fontfamily(families)
    if lacking:
        undrawn.append(" ".join(text.replace(r"\$", "$").split()))
        label.set_text(text.translate(dict.fromkeys(lacking, _STAND_IN)))


def png(canvas: Canvas, undrawn: list[str], *, is_cropped: bool = False) -> bytes:
    """Render a figure as PNG. Any text that no font can draw is added to `undrawn`."""
    for label in canvas.findobj(Text):
        _set_fonts(label, undrawn)
    buffer = io.BytesIO()
    canvas.savefig(
        buffer, format="png", dpi=250, bbox_inches="tight" if is_cropped else None, metadata={"Software": None}
    )
    return buffer.getvalue()


def warnings(undrawn: list[str]) -> list[str]:
    """Give one warning that names all the texts that no font could draw, if there are any."""
    if not undrawn:
        return []
    return [
        f"No font on this computer has all the letters of {listed(dict.fromkeys(undrawn))}, so the figures show "
        "squares for them. Install a font for that script, such as one of the Noto fonts, and try again."
    ]
