"""XML elements, in whichever namespace their parent has: a workbook may be transitional or strict."""

import re
from collections.abc import Collection
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element
"""lxml's documented name for the type of an element."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PRESERVE_SPACE = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
_LONGEST_TEXT = 32_000


def parse(content: bytes, recover: bool = False) -> Element:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, huge_tree=True, recover=recover))


def namespace_of(element: Element) -> str:
    return str(etree.QName(element).namespace)


def add(parent: Element, tag: str, /, **attributes: object) -> Element:
    """A new last child."""
    written = {name: str(value) for name, value in attributes.items()}
    return etree.SubElement(parent, f"{{{namespace_of(parent)}}}{tag}", written)


def child(parent: Element, tag: str, before: Collection[str] = ()) -> Element:
    """The child with this tag. If there is none it is made, ahead of the tags that Excel wants after it."""
    found = parent.find(f"{{*}}{tag}")
    if found is None:
        found = add(parent, tag)
        follower = next(parent.iterchildren(*(f"{{*}}{name}" for name in before)), None) if before else None
        if follower is not None:
            follower.addprevious(found)
    return found


def first_child(parent: Element, tag: str) -> Element:
    """As `child`, for a tag that comes before all others."""
    found = child(parent, tag)
    parent.insert(0, found)
    return found


def add_text(parent: Element, text: str) -> None:
    element = add(parent, "t", **_PRESERVE_SPACE)
    element.text = _NOT_IN_XML.sub(" ", text[:_LONGEST_TEXT])


def remove(element: Element) -> None:
    element.getparent().remove(element)
