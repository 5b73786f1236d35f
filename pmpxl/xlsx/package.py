"""The zip of XML parts that an Office file is."""

import copy
import io
import posixpath
import zipfile
import zlib
from itertools import count
from typing import Any, NamedTuple
from urllib.parse import unquote

from lxml import etree

from pmpxl.errors import PmpxlError
from pmpxl.files import MAX_UNPACKED_BYTES, check_zip

Element = Any  # lxml has no types of its own

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_NO_RELATIONSHIPS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_QUICK_COMPRESSION = 2  # of zlib's 9 levels: faster than its usual 6, for a slightly larger file


class Relationship(NamedTuple):
    kind: str
    target: str
    element: Element


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def sibling_tag(element: Element, name: str) -> str:
    """Return the tag for `name` in the namespace of `element`."""
    return f"{element.tag.rpartition('}')[0]}}}{name}"


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def relationship_id(element: Element) -> str:
    return str(next((value for key, value in element.attrib.items() if key.endswith("}id")), ""))


class Package:
    def __init__(self, content: bytes, label: str) -> None:
        self.label = label
        check_zip(content, label, MAX_UNPACKED_BYTES)
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                self.parts = {name: archive.read(name) for name in archive.namelist()}
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
            raise self.damaged() from None
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()

    def damaged(self) -> PmpxlError:
        return PmpxlError(f"{self.label} is damaged or of another kind. Open it and save it again.")

    def xml(self, part: str) -> Element:
        if part not in self._trees:
            parser = etree.XMLParser(resolve_entities=False, no_network=True)
            try:
                self._trees[part] = etree.fromstring(self.parts[part], parser)
            except (KeyError, etree.XMLSyntaxError):
                raise self.damaged() from None
        return self._trees[part]

    def edit(self, part: str) -> Element:
        """Return the part's XML, which will be written out again."""
        self._edited.add(part)
        return self.xml(part)

    def replace(self, part: str, content: bytes) -> None:
        """Give a part new content. Its XML from before is no longer written."""
        self.parts[part] = content
        self._trees.pop(part, None)
        self._edited.discard(part)

    def release(self, part: str) -> None:
        """Let go of a part's XML, which is read again when it is next wanted. Its edits are kept."""
        self.replace(part, self._content(part))

    def _content(self, part: str) -> bytes:
        if part not in self._edited:
            return self.parts[part]
        tree = self._trees[part].getroottree()
        return bytes(etree.tostring(tree, xml_declaration=True, encoding="UTF-8", standalone=True))

    def copy(self, replaced: dict[str, bytes]) -> "Package":
        """Copy the package as it now is, with some parts replaced. An edit of either leaves the other alone."""
        other = copy.copy(self)
        other.parts = {name: replaced.get(name) or self._content(name) for name in self.parts}
        other._trees, other._edited = {}, set()
        return other

    def relationships(self, part: str) -> dict[str, Relationship]:
        """Return a part's relationships, by identifier. The package's own are those of the part ""."""
        if relationships_part(part) not in self.parts:
            return {}
        found = {}
        for element in self.xml(relationships_part(part)).iterfind("{*}Relationship"):
            target = unquote(element.get("Target", ""))
            if element.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target)).lstrip("/")
            found[element.get("Id")] = Relationship(element.get("Type", "").rpartition("/")[2], target, element)
        return found

    def related(self, part: str, kind: str) -> list[str]:
        return [link.target for link in self.relationships(part).values() if link.kind == kind]

    def add(self, owner: str, kind: str, part: str, content: bytes, content_type: str) -> str:
        """Put in a new part, and return the identifier by which its owner knows it."""
        self.parts[part] = content
        types = self.edit("[Content_Types].xml")
        etree.SubElement(types, sibling_tag(types, "Override"), PartName=f"/{part}", ContentType=content_type)
        self.parts.setdefault(relationships_part(owner), _NO_RELATIONSHIPS)
        taken, links = self.relationships(owner), self.edit(relationships_part(owner))
        identifier = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        target = posixpath.relpath(part, posixpath.dirname(owner))
        etree.SubElement(
            links, sibling_tag(links, "Relationship"), Id=identifier, Type=f"{RELATIONSHIPS}/{kind}", Target=target
        )
        return identifier

    def free_name(self, pattern: str) -> str:
        return next(pattern.format(number) for number in count(1) if pattern.format(number) not in self.parts)

    def remove(self, owner: str, part: str) -> None:
        """Take out a part, with its content type and the owner's relationship to it."""
        for link in self.relationships(owner).values():
            if link.target == part:
                self.edit(relationships_part(owner)).remove(link.element)
        types = self.edit("[Content_Types].xml")
        for override in [each for each in types if each.get("PartName") == f"/{part}"]:
            types.remove(override)
        self.parts.pop(part, None)
        self.parts.pop(relationships_part(part), None)

    def to_bytes(self, *, compress: bool = True) -> bytes:
        buffer = io.BytesIO()
        method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
        with zipfile.ZipFile(buffer, "w") as archive:
            for name in self.parts:
                archive.writestr(zipfile.ZipInfo(name), self._content(name), method, compresslevel=_QUICK_COMPRESSION)
        return buffer.getvalue()
