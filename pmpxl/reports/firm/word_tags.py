"""Finding the tags in one part of a Word document, and where each of them is.

docxtpl joins the runs that Word splits a tag into, and takes away the paragraph or row around `{%p` or `{%tr`. It sees
a numbered stand-in for each tag's words. They go back in on a line of their own, so a line's number tells its tag.
"""

import re
from bisect import bisect
from collections.abc import Callable, Container, Iterator
from functools import partial
from itertools import accumulate, islice
from types import SimpleNamespace
from typing import NamedTuple

from docx.oxml.ns import qn
from docxtpl import DocxTemplate
from lxml import etree

from pmpxl.errors import PmpxlError
from pmpxl.reports.firm import limits
from pmpxl.reports.firm.placeholders import half_typed, half_typed_at, quote
from pmpxl.xlsx.package import Element, Package, local_name
from pmpxl.xlsx.runs import Edit, joined, splice

_PARAGRAPH, _TEXT = qn("w:p"), qn("w:t")
_BREAK = "\0"  # between paragraphs
_START, _END = "\ufdd0", "\ufdd1"  # around a stand-in; Unicode keeps these for a program's own use
_OPENING = re.compile(r"\{[{%#][-+]?(?:(?:tr|tc|p|r)\s)?(?:(?<=[%\s])\s*(?:colspan|cellbg)\s)?")
_CLOSINGS = {"{{": "}}", "{%": "%}", "{#": "#}"}
_QUOTED_OR_END = re.compile(r"""["“”][^"“”\0]{0,999}["“”]|['‘’][^'‘’\0]{0,999}['‘’]|\{[{%]|[%}]\}""")  # noqa: RUF001
_END_OF_RAW = re.compile(r"\{%[-+]?(?:(?:tr|tc|p|r)\s)?\s*endraw\b")
_AS_TYPED = str.maketrans("“”‘’\0\n\r", "\"\"''   ")  # noqa: RUF001
_BLOCK_EDGE = re.compile(r"<(/?)w:(?:p|tr)(?: [^>]*)?(?<!/)>")
_ELSEWHERE = etree.XPath(
    "//*[local-name() != 't' or namespace-uri() != $word]/text()[contains(., '{')] | //@*[contains(., '{')]"
)


class Tag(NamedTuple):
    """One tag of a template, and its place.

    `words` are what is between its ends. Two tags that repeat or drop what is between them need the same `level`.
    """

    words: str
    level: tuple[str, ...]
    place: Callable[[], str]


class _Span(NamedTuple):
    """Where a tag and its words start and end."""

    start: int
    words_start: int
    words_end: int
    end: int


def _closing(text: str, start: int, closing: str) -> int | None:
    """Find where a tag closes, or return None if another tag opens first."""
    if closing == "#}":
        return at if (at := text.find(closing, start)) >= 0 else None
    for found in _QUOTED_OR_END.finditer(text, start):
        if found[0] == closing or found[0] in _CLOSINGS:
            return found.start() if found[0] == closing else None
    return None


def _spans(text: str, place: Callable[[int], str]) -> Iterator[_Span]:
    done = 0
    while opening := _OPENING.search(text, done):
        closing = _closing(text, opening.end(), _CLOSINGS[opening[0][:2]])
        if closing is None:
            raise half_typed(place(opening.start()))
        trims = closing > opening.end() and text[closing - 1] in "-+"
        span = _Span(opening.start(), opening.end(), closing - trims, closing + 2)
        done = span.end
        if opening[0][1] == "%" and text[span.words_start : span.words_end].strip() == "raw":
            end = _END_OF_RAW.search(text, done)
            done = end.start() if end else len(text)
        yield span


def _number(element: Element) -> int:
    return 1 + sum(1 for _ in element.itersiblings(element.tag, preceding=True))


def _position(element: Element) -> list[str]:
    """Name an element's place from the outside in, as in ["table 2", "row 1", "cell 3"]."""
    words = {"p": "paragraph", "tbl": "table", "tr": "row", "tc": "cell"}
    steps = []
    for each in (element, *element.iterancestors()):
        name = local_name(each)
        if name in words and (name != "p" or local_name(each.getparent()) not in ("tc", "txbxContent")):
            steps.append(f"{words[name]} {_number(each)}")
        elif name in ("txbxContent", "sdtContent"):
            steps.append("a text box" if name == "txbxContent" else "a content control")
        elif name in ("footnote", "endnote"):  # the separators have a type
            earlier = each.itersiblings(each.tag, preceding=True)
            steps.append(f"{name} {1 + sum(note.get(qn('w:type')) in (None, 'normal') for note in earlier)}")
        elif each.getparent() is not None and local_name(each.getparent()) == "coreProperties":
            steps.append(f"the {name} property")
    return steps[::-1]


def _keep_spaces(root: Element) -> None:
    """Tell Word to keep the spaces at the ends of each text that has them, or that a tag may give them."""
    for run in root.iter(_TEXT):
        if _START in (text := run.text or "") or _END in text or text != text.strip():
            run.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")


class TaggedPart:
    """One part of a document with its tags found: the body, a header, a footer, the notes or the properties.

    `source` is for Jinja, with `tags[0]` on line 2.
    """

    def __init__(self, package: Package, part: str, title: str, names: Container[str]) -> None:
        self._package, self._original = package, package.parts[part]
        self.place = ", ".join(filter(None, (package.label, title)))
        self.characters = 0
        self._found: list[Tag] = []
        self.tags: list[Tag] = []
        root = package.xml(part)
        self._ordinals = {element: index for index, element in enumerate(root.iter()) if element.tag == _PARAGRAPH}
        self._stand_in_elsewhere(root)
        self._stand_in_paragraphs(root, names)
        self._ordinals.clear()
        package.replace(part, self._original)
        self.source = self._source(etree.tostring(root, encoding="unicode"))

    def _locate(self, ordinal: int, text: str, at: int) -> str:
        """Name the place of a tag, and quote it.

        This is only for a refusal, because counting the paragraphs takes a second reading.
        """
        root = etree.fromstring(self._original, etree.XMLParser(resolve_entities=False))
        steps = _position(next(islice(root.iter(), ordinal, None)))
        return f"{', '.join([self.place, *steps])} ({quote(text, at)})"

    def _edits(self, text: str, span: _Span, level: tuple[str, ...], place: Callable[[], str]) -> list[Edit]:
        words, opening = text[span.words_start : span.words_end], text[span.start : span.words_start]
        words = "" if opening[1] == "#" else words.translate(_AS_TYPED)
        self.characters += len(words) + len("{{}}")
        if self.characters > limits.TAG_CHARACTERS:
            raise too_many_tags(place())
        if opening[1] == "%" and words.strip() in ("vm", "hm"):  # docxtpl's own, which merge cells
            return []
        self._found.append(Tag(words, (opening[2:].strip("-+ "), *level), place))
        stand_in = f"{_START}{len(self._found) - 1}"
        return [
            Edit(span.start, span.words_end, re.sub(r"\s", " ", opening) + stand_in),
            Edit(span.words_end, span.end, _END + text[span.words_end : span.end]),
        ]

    def _stand_in_elsewhere(self, root: Element) -> None:
        """Put stand-ins for the tags in a property, a picture's description, an equation or a field's code."""
        for text in filter(_OPENING.search, _ELSEWHERE(root, word=etree.QName(_TEXT).namespace)):
            owner, holder = text.getparent(), SimpleNamespace(text=str(text))
            paragraph = next(owner.iterancestors(_PARAGRAPH), None)
            ordinal = self._ordinals.get(paragraph) or next(at for at, each in enumerate(root.iter()) if each is owner)
            place = partial(self._locate, ordinal, holder.text)
            spans = _spans(holder.text, place)
            splice([holder], [edit for at in spans for edit in self._edits(text, at, (), partial(place, at.start))])
            if text.is_attribute:
                owner.set(text.attrname, holder.text)
            elif text.is_text:
                owner.text = holder.text

    def _stand_in_paragraphs(self, root: Element, names: Container[str]) -> None:
        """Put stand-ins for the tags in the paragraphs.

        The paragraphs are read as one text, because a tag may run on from one to the next.
        """
        own: dict[Element, list[Element]] = {}
        for run in root.iter(_TEXT):
            own.setdefault(next(run.iterancestors(_PARAGRAPH), root), []).append(run)
        paragraphs, texts = list(own), [joined(runs) for runs in own.values()]
        ordinals = [self._ordinals.get(paragraph, 0) for paragraph in paragraphs]
        whole, starts = _BREAK.join(texts), [0, *accumulate(len(text) + 1 for text in texts)]

        def place(at: int) -> str:
            index = bisect(starts, at) - 1
            return self._locate(ordinals[index], texts[index], at - starts[index])

        edits, rest, done, is_raw = [], [], 0, False
        for span in _spans(whole, place):
            first, last = (paragraphs[bisect(starts, at) - 1] for at in (span.start, span.end - 1))
            if first.getparent() is not last.getparent():
                raise half_typed(place(span.start))
            level = tuple(local_name(each) for each in first.iterancestors())
            edits += self._edits(whole, span, level, partial(place, span.start))
            rest += [" " * (span.start - done) if is_raw else whole[done : span.start], " " * (span.end - span.start)]
            done, is_raw = span.end, whole[span.words_start : span.words_end].strip() == "raw"
        untagged = "".join(rest) + ("" if is_raw else whole[done:])
        for start, text in zip(starts, texts, strict=False):
            if ("{" in text or "}" in text) and (
                at := half_typed_at(untagged[start : start + len(text)], names)
            ) is not None:
                raise half_typed(place(start + at))
        splice([run for runs in own.values() for run in (*runs, SimpleNamespace(text=_BREAK))], edits)
        _keep_spaces(root)

    def _source(self, xml: str) -> str:
        patcher, blocks = DocxTemplate(None), []
        for block in _blocks(xml.replace("\n", "&#10;")):
            if "{%" in block or _START in block:
                if len(block) > limits.TAGGED_BLOCK_BYTES:
                    first = re.search(rf"{_START}(\d+)", block)
                    raise PmpxlError(
                        f"{self._found[int(first[1])].place() if first else self.place}: this paragraph or row has "
                        f"tags, and more than {limits.TAGGED_BLOCK_BYTES // 10**6} MB of text and formatting. Split it."
                    )
                block = patcher.patch_xml(block)
            blocks.append(block)

        def restored(stand_in: re.Match[str]) -> str:
            self.tags.append(tag := self._found[int(stand_in[2])])
            if stand_in[1]:  # docxtpl found no row or cell to take away
                raise PmpxlError(
                    f"{tag.place()}: this tag is for a table, and is not in one. Write p for {stand_in[1]}."
                )
            return f"\n{tag.words} "

        return re.sub(rf"(?:(t[rc]) )?{_START}(\d+){_END}", restored, "".join(blocks))


def too_many_tags(place: str) -> PmpxlError:
    return PmpxlError(f"{place}: the tags so far hold more than {limits.TAG_CHARACTERS:,} characters. Use a loop.")


def _blocks(xml: str) -> Iterator[str]:
    """Split the XML into its outermost paragraphs and rows, keeping together those that a tag ties."""
    ends, depth = [0], 0
    for edge in _BLOCK_EDGE.finditer(xml):
        depth += -1 if edge[1] else 1
        if not depth:
            ends.append(edge.end())
    tied: list[str] = []
    unclosed = 0
    for start, end in zip(ends, [*ends[1:], len(xml)], strict=True):
        block = xml[start:end]
        if tied and not (unclosed or "-%}" in tied[-1] or "{%-" in block):
            yield "".join(tied)
            tied = []
        tied.append(block)
        unclosed += block.count(_START) - block.count(_END)
    yield "".join(tied)


def pairs(tags: list[Tag]) -> Iterator[tuple[Tag, Tag | None]]:
    """Pair each `for` and `if`, innermost first, with each tag that continues or ends it.

    One that is never ended is paired with None.
    """
    waiting: list[Tag] = []
    for tag in tags:
        word = re.split(r"\W", tag.words.strip())[0]
        if word in ("for", "if"):
            waiting.append(tag)
        elif word in ("endfor", "endif", "else", "elif") and waiting:
            yield waiting.pop() if word.startswith("end") else waiting[-1], tag
    yield from ((tag, None) for tag in reversed(waiting))
