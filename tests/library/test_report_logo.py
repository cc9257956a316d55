"""A logo is whatever a user uploads."""

import base64
import random
import struct

import pytest

from hazardtree.model.faults import InputError
from hazardtree.report.logo import MOST_LOGO_BYTES, checked_logo, png_size
from tests.support.reports import png

# Red, 8 by 4 pixels.
JPEG = base64.b64decode(
    "/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDABALDA4MChAODQ4SERATGCgaGBYWGDEjJR0oOjM9PDkzODdASFxOQERXRTc4UG1RV19i"
    "Z2hnPk1xeXBkeFxlZ2P/2wBDARESEhgVGC8aGi9jQjhCY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2Nj"
    "Y2NjY2NjY2P/wAARCAAEAAgDASIAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAX/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QA"
    "FQEBAQAAAAAAAAAAAAAAAAAABQb/xAAUEQEAAAAAAAAAAAAAAAAAAAAA/9oADAMBAAIRAxEAPwCKALXj/9k="
)
FRAME = JPEG.index(b"\xff\xc0")


@pytest.mark.parametrize(
    ("data", "size"),
    [(png(40, 10), (800, 200)), (png(30, 30), (280, 280)), (png(4000, 1), (800, 1)), (JPEG, (560, 280))],
    ids=["wide", "square", "a line", "jpeg"],
)
def test_a_logo_is_drawn_anew_in_its_own_proportions(data, size):
    kept = checked_logo(data + b"a private remark")
    assert png_size(kept) == png_size(checked_logo(kept)) == size
    assert b"private" not in kept


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "neither a PNG nor a JPEG"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "neither a PNG nor a JPEG"),
        (png(1, 1).ljust(MOST_LOGO_BYTES + 1), "the limit is 1,000,000"),
        (png(60_000, 60_000, rows=1), "60,000 by 60,000 pixels, and the limit is 4,000"),
        (JPEG[: FRAME + 5] + struct.pack(">HH", 9000, 20) + JPEG[FRAME + 9 :], "20 by 9,000 pixels"),
        (png(40, 10, rows=3), "damaged"),
        (png(0, 0), "damaged"),
        (png(40, 10)[:20], "damaged"),
        (JPEG[:-4], "damaged"),
        (JPEG[:30], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_logo_is_refused_with_the_cause(data, words):
    with pytest.raises(InputError, match=words):
        checked_logo(data)


@pytest.mark.parametrize("whole", [png(40, 10), JPEG], ids=["png", "jpeg"])
def test_any_damage_gives_a_picture_or_a_refusal(whole):
    dice = random.Random(0)
    for _ in range(40):
        data = bytearray(whole)
        data[dice.randrange(len(data))] = dice.randrange(256)
        try:
            kept = checked_logo(bytes(data))
        except InputError:
            continue
        assert max(png_size(kept)) <= 800
