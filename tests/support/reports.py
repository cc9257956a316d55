"""A report, made and read back as text."""

import io

from pypdf import PdfReader

from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.report.options import ReportOptions, Stamp
from hazardtree.report.rendering import render

STAMP = Stamp("North district", 12, "owner", "2026-03-01")


class Pdf:
    def __init__(self, model, settings=None, result=None, **options):
        self.result = result or analyze(model, settings or Settings(importance=True))
        self.report = render(model, self.result, ReportOptions(**options), STAMP)
        self.reader = PdfReader(io.BytesIO(self.report.data))
        self.sizes = set()
        self.pages = [
            " ".join(page.extract_text(visitor_text=self._note).split()) for page in self.reader.pages
        ]
        self.text = " ".join(self.pages)

    def _note(self, text, matrix, text_matrix, font, size):
        if text.strip():
            self.sizes.add(size * abs(matrix[0] * text_matrix[0]))
