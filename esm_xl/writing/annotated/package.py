"""The parts of an .xlsx file, and the relationships between them. A part that is not edited keeps its bytes."""

import io
import posixpath
import zipfile
from itertools import count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from esm_xl.writing.annotated.markup import Element, add, parse, remove

_CONTENT_TYPES = "[Content_Types].xml"
_NO_RELATIONSHIPS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'


class Relationship(NamedTuple):
    id: str
    kind: str
    """The last word of its type, such as worksheet."""
    part: str


class Package:
    def __init__(self, content: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self.parts = {name.replace("\\", "/"): archive.read(name) for name in archive.namelist()}
        self._edited: dict[str, Element] = {}

    def read(self, part: str) -> Element:
        """The part's root element, to look at."""
        if part in self._edited:
            return self._edited[part]
        # Excel writes the drawings of buttons and notes as HTML, with <br> left open.
        if part.lower().endswith(".vml"):
            return parse(self.parts[part].replace(b"<br>", b"<br/>"), recover=True)
        return parse(self.parts[part])

    def edit(self, part: str) -> Element:
        """As `read`, but what is done to it is saved."""
        self._edited[part] = self.read(part)
        return self._edited[part]

    def related(self, part: str, kind: str | None = None) -> list[Relationship]:
        listing = _relationships_of(part)
        if listing not in self.parts:
            return []
        found = [
            Relationship(
                entry.get("Id"), entry.get("Type").rpartition("/")[2], self._resolve(part, entry.get("Target"))
            )
            for entry in self.read(listing).iterchildren("{*}Relationship")
            if entry.get("TargetMode") != "External"
        ]
        return [one for one in found if one.part in self.parts and kind in (None, one.kind)]

    def add_part(self, owner: str, kind_uri: str, pattern: str, content_type: str, content: str) -> Relationship:
        """`pattern` is the new part's name, with {} for a number."""
        taken = {name.lower() for name in self.parts}
        part = next(name for name in map(pattern.format, count(1)) if name.lower() not in taken)
        self.parts[part] = content.encode()
        self.set_content_type(part, content_type)

        self.parts.setdefault(_relationships_of(owner), _NO_RELATIONSHIPS)
        listing = self.edit(_relationships_of(owner))
        used = {entry.get("Id") for entry in listing}
        new_id = next(name for name in map("rId{}".format, count(1)) if name not in used)
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}")
        add(listing, "Relationship", Id=new_id, Type=kind_uri, Target=target)
        return Relationship(new_id, kind_uri.rpartition("/")[2], part)

    def remove_part(self, owner: str, relationship: Relationship) -> None:
        listing = self.edit(_relationships_of(owner))
        remove(next(entry for entry in listing if entry.get("Id") == relationship.id))
        self.set_content_type(relationship.part, None)
        for name in (relationship.part, _relationships_of(relationship.part)):
            self.parts.pop(name, None)
            self._edited.pop(name, None)

    def set_content_type(self, part: str, content_type: str | None) -> None:
        types = self.edit(_CONTENT_TYPES)
        for override in types.findall("{*}Override"):
            if override.get("PartName").lower() == f"/{part}".lower():
                remove(override)
        if content_type:
            add(types, "Override", PartName=f"/{part}", ContentType=content_type)

    def forget_content_type(self, content_type: str) -> None:
        for entry in self.edit(_CONTENT_TYPES).findall(f"*[@ContentType='{content_type}']"):
            remove(entry)

    def save(self, path: Path) -> None:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in self.parts.items():
                archive.writestr(name, _serialised(name, self._edited[name]) if name in self._edited else content)

    def _resolve(self, owner: str, target: str) -> str:
        """Part names match whatever their case."""
        name = posixpath.normpath(posixpath.join(posixpath.dirname(owner), target)).lstrip("/")
        if name in self.parts:
            return name
        return next((part for part in self.parts if part.lower() == unquote(name).lower()), name)


def _relationships_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _serialised(part: str, root: Element) -> bytes:
    if part.lower().endswith(".vml"):
        return bytes(etree.tostring(root))
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, standalone=True))
