"""A company's logo, checked and drawn anew, so that no uploaded file reaches a report as it came."""

import json
import struct
from typing import Literal

from hazardtree.model.faults import Fault, InputError

MOST_LOGO_BYTES = 1_000_000
MOST_LOGO_PIXELS = 4000
"""Along each side."""

_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"
_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_JPEG_END = b"\xff\xd9"


def checked_logo(data: bytes) -> bytes:
    """A PNG of at most 800 by 280 pixels, with none of the file's metadata. It passes this check again."""
    if len(data) > MOST_LOGO_BYTES:
        raise _refused(f"has {len(data):,} bytes, and the limit is {MOST_LOGO_BYTES:,}. Save it smaller")
    if not data.startswith((_PNG, _JPEG)):
        raise _refused("is neither a PNG nor a JPEG picture. Save it as one of them")
    kind: Literal["png", "jpg"] = "png" if data.startswith(_PNG) else "jpg"
    damaged = _refused("is damaged or cut short. Open it in a picture editor, and save it again")
    try:
        width, height = png_size(data) if kind == "png" else _jpeg_size(data)
    except (struct.error, ValueError):
        raise damaged from None
    if max(width, height) > MOST_LOGO_PIXELS:
        raise _refused(
            f"is {width:,} by {height:,} pixels, and the limit is {MOST_LOGO_PIXELS:,} a side. Shrink it"
        )

    import typst  # A web server loads it only if a logo is ever uploaded.

    from hazardtree.report.lettering import TEMPLATES

    inputs = {"logo": json.dumps(list(data)), "format": kind}
    no_fonts = typst.Fonts(include_system_fonts=False, include_embedded_fonts=False)
    try:
        compiler = typst.Compiler(TEMPLATES / "logo.typ", font_paths=no_fonts, sys_inputs=inputs)
        drawn = compiler.compile(format="png", ppi=72)
    except typst.TypstError:
        raise damaged from None
    assert isinstance(drawn, bytes)
    return drawn


def png_size(data: bytes) -> tuple[int, int]:
    chunk, width, height = struct.unpack_from(">4sII", data, len(_PNG) + 4)
    if chunk != b"IHDR":
        raise ValueError("The header is missing.")
    return width, height


def _jpeg_size(data: bytes) -> tuple[int, int]:
    """From the frame header. The decoder would fill the rest of a file that is cut short with grey."""
    place = 2
    while True:
        start, marker, length = struct.unpack_from(">BBH", data, place)
        if start != 0xFF:
            raise ValueError("A marker is missing.")
        if marker in _JPEG_FRAMES:
            data.index(_JPEG_END, place)
            height, width = struct.unpack_from(">HH", data, place + 5)
            return width, height
        place += 1 if marker == 0xFF else 2 + length


def _refused(complaint: str) -> InputError:
    return InputError(Fault("logo", f"The logo {complaint}.", field="logo"))
