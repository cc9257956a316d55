"""Four times the parts take four times the work, counted in lines of Python and in SQLite's own steps."""

import sys

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from hazardtree.formats.files import write_bytes
from tests.support.api import Seat, as_model, rename
from tests.support.bulk_changes import BULK_CHANGES, wide_project
from trees.projects import create_project

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite counts its steps"),
]


def work_of(request):
    counts = [0, 0]

    def count_line(frame, event, argument):
        counts[0] += 1
        return count_line

    def count_steps():
        counts[1] += 1

    earlier = sys.gettrace()
    connection.connection.set_progress_handler(count_steps, 50)
    sys.settrace(count_line)
    try:
        response = request()
    finally:
        sys.settrace(earlier)
        connection.connection.set_progress_handler(None, 0)
    assert response.status_code in (200, 201), response.content[:500]
    return counts


def require_linear(costs):
    """Work that grows with the square would be sixteen times as much."""
    costs(10)  # For what is done only once.
    for small, large in zip(costs(75), costs(300), strict=True):
        assert large[0] < 4.2 * small[0] and large[1] < 4.4 * small[1], (small, large)


def seat_at(owner, size):
    return Seat(owner, create_project(owner.user, as_model(wide_project(size))))


@pytest.mark.parametrize("name", BULK_CHANGES)
def test_a_change_and_its_undo(owner, name):
    def costs(size):
        seat, operations = seat_at(owner, size), BULK_CHANGES[name](size)
        return work_of(lambda: seat.send(*operations, base=1)), work_of(lambda: seat.undo({"revision": 2}))

    require_linear(costs)


def test_imports_and_a_restore(owner):
    def upload(path, model, **fields):
        file = SimpleUploadedFile("model.json", write_bytes(as_model(model), "json").data)
        return lambda: owner.client.post(f"/api/v1/{path}import/", {"file": file, **fields})

    def costs(size):
        seat = seat_at(owner, size)
        return (
            work_of(upload("projects/", wide_project(size))),
            work_of(upload(seat.root, wide_project(size, "F"), mode="replace")),
            work_of(lambda: seat.post("restore/", {"revision": 1})),
            work_of(upload(seat.root, wide_project(size, "G"), mode="merge")),
        )

    require_linear(costs)


def test_a_change_from_before_a_long_chain_of_renames(owner):
    def costs(size):
        seat, length = seat_at(owner, 5), size // 15 + 1
        for n in range(length):
            seat.edit(rename(f"R{n}" if n else "E4", f"R{n + 1}"), base=n + 1, client="tab")
        relabel = {"op": "update", "event": f"R{length}", "set": {"label": "x"}}
        return [work_of(lambda: seat.send(relabel, base=1, client="tab"))]

    require_linear(costs)
