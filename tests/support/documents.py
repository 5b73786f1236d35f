"""Looking into a Word report with python-docx and lxml, and working out its equations from their own XML."""

import math
import re
from typing import NamedTuple

import docx
from lxml import etree

_NAMES = vars(math) | {"ln": math.log, "Γ": math.gamma, "π": math.pi, "min": min, "max": max}


def words(element):
    return "".join(text.text or "" for text in element.iter("{*}t"))


def _python(element):
    """An element of Office Math, as the arithmetic that a reader sees in it."""
    kind, parts = etree.QName(element).localname, {etree.QName(each).localname: each for each in element}
    match kind:
        case "r":
            return words(element).replace("×", "*").replace("−", "-")
        case "f":
            return f"(({_python(parts['num'])})/({_python(parts['den'])}))"
        case "d":
            return f"({_python(parts['e'])})"
        case "sSup":
            return f"({_python(parts['e'])})**({_python(parts['sup'])})"
        case "rad":
            return f"({_python(parts['e'])})**0.5"
    return "".join(map(_python, element))


class Worked(NamedTuple):
    """A line with numbers put in: its symbol, what the numbers give, and the result as it is printed."""

    symbol: str
    gives: float
    printed: str

    @property
    def is_true(self):
        return abs(self.gives - float(self.printed)) <= 0.50001 * 10 ** -len(self.printed.partition(".")[2])


class Report:
    def __init__(self, path):
        self.document = docx.Document(str(path))
        self.body = self.document.element.body
        self.text = "\n".join(map(words, self.body.iter("{*}p")))

    def styled(self, name):
        return [each.text for each in self.document.paragraphs if each.style.name == name]

    def section(self, title):
        """Its text, from its heading to the next."""
        found, is_within = [], False
        for block in self.body:
            if block.xpath("*[local-name()='pPr']/*[@*='Heading1']"):
                is_within = words(block) == title
            elif is_within:
                found += map(words, block.iter("{*}p"))
        return "\n".join(found)

    def worked(self):
        lines = [_python(each).split("=") for each in self.body.iter("{*}oMath")]
        assert any(len(line) == 3 for line in lines), "no equation has its numbers"
        return [
            Worked(symbol, eval(numbers, {"__builtins__": {}}, _NAMES), result.split()[0])
            for symbol, numbers, result in (line for line in lines if len(line) == 3)
        ]

    def results(self, symbol):
        return [float(line.printed) for line in self.worked() if line.symbol == symbol]

    def fields(self, kind):
        """The argument and the stored text of each field of a kind."""
        found = []
        for code in self.body.iter("{*}instrText"):
            if match := re.match(rf" {kind} (\S+)", code.text):
                found.append((match[1], words(code.getparent().getnext().getnext())))
        return found

    def bookmarks(self):
        """The text within each."""
        found = {}
        for start in self.body.iter("{*}bookmarkStart"):
            number, name = (start.xpath(f"string(@*[local-name()='{each}'])") for each in ("id", "name"))
            within = start.xpath(f"following-sibling::*[following-sibling::*[@*[local-name()='id']='{number}']]")
            found[name] = "".join(map(words, within))
        return found
