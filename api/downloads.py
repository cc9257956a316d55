"""Answers that a browser saves as files."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

_LONGEST_NAME = 100


def attachment(data: bytes, media_type: str, name: str, extension: str) -> HttpResponse:
    """`name` may be any text of a user's. Only its letters and digits, in any script, reach the file name."""
    stem = "-".join(re.findall(r"\w+", name))[:_LONGEST_NAME].strip("-") or "hazardtree"
    disposition = content_disposition_header(as_attachment=True, filename=f"{stem}.{extension}")
    return HttpResponse(data, content_type=media_type, headers={"Content-Disposition": disposition})
