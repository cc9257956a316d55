import pytest
from django.db import connection

from config import environment
from hazardtree.model.faults import InputError
from tests.support.api import probability, update

on_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite prepares by itself")


def prepared():
    with connection.cursor() as cursor:
        cursor.execute("SELECT statement FROM pg_prepared_statements")
        return "\n".join(statement for (statement,) in cursor.fetchall())


def edit_often(seat, *events):
    for tenths in range(3, 9):
        seat.edit(*(update(event, **probability(tenths / 10)) for event in events))
    assert [seat.event(event)["model"]["value"] for event in events] == [0.8] * len(events)


@on_postgresql
def test_small_edits_are_prepared_but_no_search_for_a_list_is(me):
    edit_often(me, "A")
    edit_often(me, "B", "C")
    assert 'INSERT INTO "trees_change"' in prepared()
    assert '"trees_eventrow"."key" = $' in prepared()
    assert "ANY(" not in prepared()


@on_postgresql
def test_nothing_is_prepared_for_a_pooler_that_cannot_follow(me, monkeypatch):
    monkeypatch.setitem(connection.settings_dict["OPTIONS"], "prepare_threshold", None)
    with connection.cursor() as cursor:
        cursor.execute("DEALLOCATE ALL")
    edit_often(me, "A")
    assert prepared() == ""


def test_the_address_turns_preparing_off(monkeypatch, tmp_path):
    def threshold(given):
        monkeypatch.setenv("DATABASE_URL", f"postgresql://db/risk?prepare_threshold={given}")
        return environment.database(tmp_path, pooled=True)["OPTIONS"]["prepare_threshold"]

    assert (threshold("none"), threshold(7)) == (None, 7)
    with pytest.raises(InputError, match=r"DATABASE_URL.*prepare_threshold"):
        threshold("soon")
