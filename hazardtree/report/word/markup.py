"""Word's XML, for what python-docx has no call for, or too slow a one for thousands of rows.

A user's text only ever becomes the text of an element or the value of an attribute, and never a field.
"""

import re
from typing import Any, Literal

from docx.oxml.ns import nsmap
from docx.oxml.parser import oxml_parser

from hazardtree.report.lettering import MAY_BREAK, plain

Element = Any
"""python-docx gives each element a class by its name."""

_W = f"{{{nsmap['w']}}}"
_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"
_NOT_IN_XML = re.compile("[\ufffe\uffff]")


def w(tag: str, /, *children: Element | None, **attributes: object) -> Element:
    element = oxml_parser.makeelement(
        _W + tag, {_W + key: str(value) for key, value in attributes.items()}, {"w": nsmap["w"]}
    )
    element.extend(child for child in children if child is not None)
    return element


def twips(points: float) -> int:
    return round(20 * points)


def clean(text: str) -> str:
    """Word breaks a long word unasked, and an invisible mark in an id would spoil a search for it."""
    return _NOT_IN_XML.sub(" ", plain(text.replace(MAY_BREAK, "")))


def run(text: str, *properties: Element | None) -> Element:
    element = w("r", w("rPr", *properties) if any(each is not None for each in properties) else None)
    for number, line in enumerate(clean(text).split("\n")):
        piece = w("t")
        piece.text = line
        piece.set(_KEEP_SPACES, "preserve")
        element.extend([w("br"), piece] if number else [piece])
    return element


def paragraph(style: str, *content: Element, keep: bool = False) -> Element:
    """One to `keep` stays on the page of the next."""
    return w("p", w("pPr", w("pStyle", val=style), w("keepNext") if keep else None), *content)


def link(bookmark: str, *runs: Element) -> Element:
    return w("hyperlink", *runs, anchor=bookmark)


def field_mark(kind: Literal["begin", "separate", "end"]) -> Element:
    return w("r", w("fldChar", fldCharType=kind))


def field_start(instruction: str) -> list[Element]:
    code = w("instrText")
    code.text = instruction
    return [field_mark("begin"), w("r", code), field_mark("separate")]


def field(instruction: str) -> list[Element]:
    """It is empty until Word fills it in: only Word knows where its pages break."""
    return [*field_start(instruction), run(""), field_mark("end")]
