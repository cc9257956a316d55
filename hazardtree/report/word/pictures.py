"""The pictures of a Word file. The PDF's typesetter draws them, so the two look alike."""

import msgspec
import typst
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml.shape import CT_Inline
from docx.parts.image import ImagePart
from docx.shared import Pt

from hazardtree.report.drawing import Drawing
from hazardtree.report.lettering import TEMPLATES, fonts
from hazardtree.report.logo import png_size
from hazardtree.report.word.markup import Element, clean, w

_RIM = 3.0
"""Around each drawing, whose outermost lines and letters reach a little past its edge."""

_FINE, _COARSE = 288, 192
_MOST_FINE = 100
_AT_ONCE = 20
_LONGEST_DESCRIPTION = 2000


class Pictures:
    """Gives each picture its place at once. `draw` then makes them all, in finer dots if they are few."""

    def __init__(self, file: Document) -> None:
        self._file = file
        self._waiting: list[tuple[Drawing, str, PackURI]] = []
        self._count = 0

    def of_drawing(self, drawing: Drawing, tallest: float) -> Element:
        """As wide as the drawing with its rim drawn in, or smaller if that would be too tall."""
        width, height = drawing.width + 2 * _RIM, drawing.height + 2 * _RIM
        scale = min(drawing.width / width, tallest / height)
        element, key, name = self._place(width * scale, height * scale, drawing.description)
        self._waiting.append((drawing, key, name))
        return element

    def of_logo(self, png: bytes, widest: float, tallest: float) -> Element:
        width, height = png_size(png)
        scale = min(widest / width, tallest / height)
        element, key, name = self._place(width * scale, height * scale, "Logo")
        self._store(png, key, name)
        return element

    def draw(self) -> None:
        dots = _FINE if len(self._waiting) <= _MOST_FINE else _COARSE
        compiler = typst.Compiler(TEMPLATES / "pictures.typ", font_paths=fonts())
        for start in range(0, len(self._waiting), _AT_ONCE):
            some = self._waiting[start : start + _AT_ONCE]
            given = msgspec.json.encode({"rim": _RIM, "drawings": [drawing for drawing, _, _ in some]})
            made = compiler.compile(format="png", ppi=dots, sys_inputs={"pictures": given.decode()})
            for png, (_, key, name) in zip(made if isinstance(made, list) else [made], some, strict=True):
                assert png is not None
                self._store(png, key, name)

    def _place(self, width: float, height: float, description: str) -> tuple[Element, str, PackURI]:
        self._count += 1
        key, name = f"picture{self._count}", PackURI(f"/word/media/picture{self._count}.png")
        inline = CT_Inline.new_pic_inline(self._count, key, name.filename, Pt(width), Pt(height))
        cut = "…" * (len(description) > _LONGEST_DESCRIPTION)
        inline.docPr.set("descr", clean(description[:_LONGEST_DESCRIPTION]) + cut)
        for side in "TBLR":
            inline.set(f"dist{side}", "0")
        return w("r", w("drawing", inline)), key, name

    def _store(self, png: bytes, key: str, name: PackURI) -> None:
        # `add_picture` would hash every earlier picture again, to look for a twin.
        self._file.part.load_rel(RELATIONSHIP_TYPE.IMAGE, ImagePart(name, CONTENT_TYPE.PNG, png), key)
