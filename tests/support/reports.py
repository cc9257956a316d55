"""A report, made and read back as text."""

import io
import struct
import zlib

from pypdf import PdfReader

from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.report.options import ReportOptions, Stamp
from hazardtree.report.rendering import render

STAMP = Stamp("North district", 12, "owner", "2026-03-01")


class Pages:
    def __init__(self, report):
        self.report = report
        self.reader = PdfReader(io.BytesIO(report.data))
        self.sizes = set()
        self.pages = [
            " ".join(page.extract_text(visitor_text=self._note).split()) for page in self.reader.pages
        ]
        self.text = " ".join(self.pages)

    def _note(self, text, matrix, text_matrix, font, size):
        if text.strip():
            self.sizes.add(size * abs(matrix[0] * text_matrix[0]))


class Pdf(Pages):
    def __init__(self, model, settings=None, result=None, **options):
        self.result = result or analyze(model, settings or Settings(importance=True))
        super().__init__(render(model, self.result, ReportOptions(**options), STAMP))


def png(width, height, rows=None):
    """A red picture, with the data of only so many `rows`."""

    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    pixels = (b"\0" + b"\xc0\x20\x20" * width) * (height if rows is None else rows)
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", header)
        + chunk(b"IDAT", zlib.compress(pixels))
        + chunk(b"IEND", b"")
    )
