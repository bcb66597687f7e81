"""Building the XML that the robot's descriptions are written in."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement, indent, tostring


def _text(value: object) -> str:
    if isinstance(value, tuple | list):
        return " ".join(map(_text, value))
    return f"{value:.9g}" if isinstance(value, float) else str(value)


def child(owner: Element, tag: str, /, **attributes: object) -> Element:
    """A new element. Sequences become numbers with spaces, and a trailing underscore is cut from names."""
    return SubElement(owner, tag, {name.rstrip("_"): _text(value) for name, value in attributes.items()})


def leaves(owner: Element, /, **values: object) -> None:
    """A new element for each value, with that as its text."""
    for tag, value in values.items():
        SubElement(owner, tag).text = _text(value)


def document(root: Element) -> str:
    indent(root)
    return tostring(root, encoding="unicode")
