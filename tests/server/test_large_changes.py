"""A large change holds SQLite for one slice at a time, and yet is stored wholly or not at all."""

import random
from contextlib import contextmanager
from itertools import count

import msgspec
import pytest
from django.db import OperationalError, connection

from tests.support.api import Seat, as_model, create, delete, link, rename, unlink, update
from tests.support.bulk_changes import wide_project
from tests.support.full_model import FULL
from trees import snapshots
from trees.access import get_project
from trees.changes import committing, input_list, service
from trees.changes.operations import Operation
from trees.models import TABLES, Change, EditRow, Input, Mention, Project
from trees.projects import create_project
from trees.storage import bulk
from trees.storage.entries import assemble
from trees.storage.reading import read_all

on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL needs no slices")

UPHEAVAL = [
    rename("A", "A2"),
    rename("TOP", "SUMMIT"),
    unlink("VOTE", "C"),
    create("N"),
    link("VOTE", "N", index=0),
    {"op": "rename", "parameter": "rate", "to": "pace"},
    {"op": "update", "project": True, "set": {"name": "Other"}},
]


class Killed(BaseException):
    """Nothing cleans up after this."""


@pytest.fixture
def sliced(monkeypatch, transactional_db):
    """Every change is large, and every statement is a slice. Set `between` to act in the pauses."""
    monkeypatch.setattr(committing, "MOST_ROWS_AT_ONCE", 0)
    monkeypatch.setattr(bulk, "SLICE_SECONDS", 0)
    monkeypatch.setattr(bulk, "BATCH", 3)

    @contextmanager
    def between_slices(action):
        with monkeypatch.context() as patch:
            patch.setattr(bulk.time, "sleep", lambda seconds: action())
            yield

    with between_slices(lambda: None):
        yield between_slices


def failing_at(pause, error):
    pauses = count()

    def action():
        if next(pauses) == pause:
            raise error

    return action


def submit(project, user, operations):
    return service.submit(user, project.pk, 1, msgspec.convert(operations, list[Operation]), key="large")


def in_tables(project):
    """As they are, with no help from the log."""
    project = Project.objects.get(pk=project.pk)
    mentions = Mention.objects.filter(project=project).values_list("kind", "key", "name")
    return assemble(read_all(project)), sorted(mentions), project.event_count


@on_sqlite
@pytest.mark.slow
def test_between_slices_the_lock_is_free_and_readers_see_the_old_revision(sliced, me, owner):
    project = create_project(owner.user, as_model(FULL))
    seat, labels = Seat(owner, project), []
    before, top = seat.get(), snapshots.load_top(project)

    def meanwhile():
        assert not connection.in_atomic_block
        assert (seat.get(), seat.revision, seat.get("changes/?since=1")["changes"]) == (before, 1, [])
        assert snapshots.load_top(get_project(owner.user, project.pk)) == top
        with sliced(lambda: None):
            labels.append(me.edit(update("A", label=str(len(labels)))))

    with sliced(meanwhile):
        submit(project, owner.user, UPHEAVAL)
    assert len(labels) > 10
    assert (seat.model["name"], seat.event("VOTE")["inputs"]) == ("Other", ["N", "A2", "B"])


@on_sqlite
@pytest.mark.slow
def test_a_change_that_is_cut_off_anywhere_leaves_nothing(sliced, owner):
    project = create_project(owner.user, as_model(FULL))
    before = in_tables(project)
    for pause in count():
        try:
            with sliced(failing_at(pause, Killed())):
                submit(project, owner.user, UPHEAVAL)
            break
        except Killed:
            assert snapshots.load_model(get_project(owner.user, project.pk)) == before[0]
        # The clearing up is cut off too.
        with pytest.raises(Killed), sliced(failing_at(pause % 2 and pause, Killed())):
            committing.take_back_all()
            raise Killed
        assert snapshots.load_model(get_project(owner.user, project.pk)) == before[0]
        committing.take_back_all()
        assert in_tables(project) == before
        assert (Change.objects.count(), EditRow.objects.count()) == (1, 0)
    assert pause > 10 and Seat(owner, project).revision == 2


@on_sqlite
def test_the_next_edit_clears_up_and_so_does_a_failure(sliced, me, owner, project):
    before = in_tables(project)
    with pytest.raises(OperationalError), sliced(failing_at(4, OperationalError("disk full"))):
        submit(project, owner.user, [rename("A", "Z"), delete("G2")])
    assert in_tables(project) == before
    with pytest.raises(Killed), sliced(failing_at(4, Killed())):
        submit(project, owner.user, [rename("A", "Z"), delete("G2")])
    assert in_tables(project) != before
    assert me.edit(update("A", label="Still here"), key="large")["revision"] == 2
    assert me.event("TOP")["inputs"] == ["G1", "G2"]


@on_sqlite
def test_a_reader_who_misses_the_log_of_an_abandoned_change_reads_again(sliced, owner, project, monkeypatch):
    before = snapshots.load_model(project)
    with pytest.raises(Killed), sliced(failing_at(4, Killed())):
        submit(project, owner.user, [rename("A", "Z"), delete("G2")])

    def read_then_lose_the_log(project):
        entries = read_all(project)
        committing.take_back_all()
        return entries

    monkeypatch.setattr(snapshots, "read_all", read_then_lose_the_log)
    assert snapshots.load_model(get_project(owner.user, project.pk)) == before


@on_sqlite
def test_a_new_project_shows_only_when_it_is_whole(sliced, owner):
    def meanwhile():
        assert owner.get("projects/").json() == []
        if Input.objects.count() > 3:
            raise Killed

    with pytest.raises(Killed), sliced(meanwhile):
        create_project(owner.user, as_model(wide_project(20)))
    committing.take_back_all()
    assert not any(table.objects.exists() for table in (Project, Input, Mention, *TABLES.values()))


@pytest.mark.parametrize(
    ("theirs", "preparations", "outcome"),
    [
        ([update("C", label="Theirs")], 1, 201),
        ([update("A", label="Theirs")], 2, 201),
        ([create("N"), link("G2", "N")], 2, 201),
        ([link("G2", "A")], 2, 201),
        ([create("Z")], 2, 409),
    ],
)
def test_colleagues_edit_while_a_change_is_prepared(
    me, colleague, monkeypatch, theirs, preparations, outcome
):
    apply, calls = service.apply, []

    def apply_and_be_overtaken(draft, steps):
        is_ours = steps[0][0] == ("event", "B")
        calls.append(is_ours)
        apply(draft, steps)
        if calls == [True]:
            colleague.edit(*theirs)

    twin = Seat(me.caller, create_project(me.caller.user, as_model(me.model)))
    twin.edit(*theirs)
    twin.send(delete("B"), rename("A", "Z"), base=1)
    monkeypatch.setattr(service, "apply", apply_and_be_overtaken)
    assert me.send(delete("B"), rename("A", "Z"), base=1).status_code == outcome
    assert (me.model, sum(calls)) == (twin.model, preparations)


def test_the_inputs_of_a_gate_behave_as_a_list_does(monkeypatch):
    monkeypatch.setattr(input_list, "BLOCK", 2)
    rng, plain = random.Random(0), list("abcdefg")
    inputs = input_list.InputList(plain)
    for new in map(str, range(1000)):
        dice, index = rng.random(), rng.randrange(len(plain) + 2)
        if dice < 0.45 or not plain:
            inputs.insert(new, index)
            plain.insert(index, new)
        elif dice < 0.85:
            inputs.remove(plain.pop(index % len(plain)))
        else:
            inputs.rename(plain[index % len(plain)], new)
            plain[index % len(plain)] = new
        assert list(inputs) == plain


@pytest.mark.slow
def test_references_come_out_as_if_each_operation_were_a_change(owner):
    rng = random.Random(0)
    together, apart = (Seat(owner, create_project(owner.user, as_model(wide_project(30)))) for _ in range(2))
    for _ in range(2):
        operations = []
        while len(operations) < 12:
            kind, letter = rng.choice([("event", "E"), ("parameter", "p")])
            one, other = (f"{letter}{rng.choice([0, 1, 2, 3, 50, 51])}" for _ in range(2))
            more = rng.choice([{"op": "rename", "to": other}] * 4 + [{"op": "delete"}, {"op": "create"}])
            if apart.send({kind: one, **more}).status_code == 201:
                operations.append({kind: one, **more})
        together.edit(*operations)
        assert together.model == apart.model, operations
