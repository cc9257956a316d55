"""A document as a PDF."""

import msgspec
import typst
from msgspec.structs import replace

from hazardtree.report.blocks import Document
from hazardtree.report.lettering import TEMPLATES, fonts


def as_pdf(document: Document) -> bytes:
    inputs = {
        "document": msgspec.json.encode(replace(document, logo=b"")).decode(),
        "logo": msgspec.json.encode(list(document.logo)).decode(),
    }
    compiler = typst.Compiler(TEMPLATES / "report.typ", font_paths=fonts(), sys_inputs=inputs)
    data = compiler.compile(format="pdf")
    assert isinstance(data, bytes)
    return data
