"""The rules of the long queue, played out second by second on a worker with two places."""

import math
import random
from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from uuid import UUID, uuid4

import pytest

from analysis.workers.line import MOST_SETBACKS, Line, Ticket

PLACES, PROCESSES = 2, 6


def at(second):
    return None if second is None else datetime(2030, 1, 1, tzinfo=UTC) + timedelta(seconds=second)


@dataclass
class Work:
    """Each turn begins with `preparation` seconds that are lost if it is cut short."""

    user: int
    arrives: float
    preparation: float = 0.4
    left: float = math.inf
    id: UUID = field(default_factory=uuid4)
    began: int | None = None
    is_running: bool = False
    started: int | None = None
    ended: int | None = None
    kept: float = 0
    setbacks: int = 0
    turns: int = 0

    def secured(self, now):
        return max(0, now - self.began - self.preparation) if self.is_running else 0

    def ticket(self, now):
        worker = "worker" * self.is_running
        state = worker, self.turns, at(now), at(self.began), self.secured(now), self.setbacks
        return Ticket(self.id, self.user, at(self.arrives), *state)


def exact(user, arrives, seconds):
    return Work(user, arrives, preparation=seconds, left=1e-9)


def play(works, seconds):
    served, by_id = {}, {work.id: work for work in works}

    def line():
        return Line("long", [w.ticket(now) for w in works if w.arrives <= now and w.ended is None], served)

    def stop(work):
        work.kept, work.is_running = work.kept + work.secured(now), False

    for now in range(seconds):
        for work in works:
            if work.is_running and work.kept + work.secured(now) >= work.left:
                stop(work)
                work.ended = now
        if chosen := line().who_yields("worker", PLACES):
            stop(work := by_id[chosen.ticket.id])
            work.setbacks += chosen.is_setback
            served[work.user] = at(now)
        while sum(w.is_running for w in works) < PROCESSES and (ticket := line().next_for("worker", PLACES)):
            work = by_id[ticket.id]
            work.is_running, work.began, work.turns = True, now, work.turns + 1
            work.started, served[work.user] = now if work.started is None else work.started, at(now)
    running = Counter(work.user for work in works if work.is_running)
    for work in works:
        stop(work)
    return running


def test_one_user_takes_the_places_in_order_and_leaves_the_reserve():
    works = [Work(1, n / 10 - 1) for n in range(8)]
    play(works, 60)
    assert [work.turns for work in works] == [1, 1, 0, 0, 0, 0, 0, 0]


def test_two_busy_users_end_up_with_a_place_each():
    works = [Work(1, n / 10) for n in range(8)] + [Work(2, 30 + n / 10) for n in range(8)]
    assert play(works, 300) == {1: 1, 2: 1}
    assert works[8].started == 30
    assert sum(work.turns for work in works) == 3


def test_an_exact_analysis_is_left_alone_while_the_reserve_has_room():
    works = [exact(1, 0, 100) for _ in range(8)] + [exact(user, 10, 100) for user in (2, 3, 4, 5)]
    play(works, 600)
    assert [work.started for work in works[8:]] == [10] * 4
    assert all(work.ended and work.turns == 1 for work in works)


def test_twelve_endless_users_take_even_turns_and_a_newcomer_starts_at_once():
    works = [Work(user, 3 * user) for user in range(12)] + [exact(99, 500, 20)]
    play(works, 1000)
    assert all(work.started == work.arrives for work in works)
    assert works[-1].turns == 1
    kept = [work.kept for work in works[:-1]]
    assert min(kept) > 0.8 * max(kept)
    assert sum(kept) > 0.9 * (PROCESSES - 1) * 1000


def test_a_crowd_of_exact_analyses_all_start_and_all_end():
    works = [exact(user, 5 * user, 100) for user in range(12)]
    play(works, 600)
    assert all(work.started == work.arrives and work.ended for work in works)
    assert max(work.turns for work in works) <= 1 + MOST_SETBACKS


@pytest.mark.parametrize("seed", range(4))
def test_nobody_starves_amid_endless_runs_and_a_stream_of_newcomers(seed):
    draw = random.Random(seed)
    endless = [Work(user, draw.uniform(0, 50)) for user in range(7) for _ in range(2)]
    finite = [exact(10 + n, draw.uniform(0, 100), 60) for n in range(3)]
    finite += [Work(20 + n, draw.uniform(0, 100), preparation=15, left=100) for n in range(2)]
    stream = [exact(30 + n % 3, 15 * n, 3) for n in range(40)]
    play(endless + finite + stream, 900)
    assert all(work.ended and work.setbacks <= MOST_SETBACKS for work in finite + stream)
    assert max(work.started - work.arrives for work in stream) <= 4
    assert all(sum(work.kept for work in endless if work.user == user) > 200 for user in range(7))


def test_a_dead_run_is_not_asked_to_make_way():
    first, dead, colleague = (
        Ticket(uuid4(), user, at(created), "worker", 1, at(beat), at(0), beat - 1)
        for user, created, beat in ((1, 0, 30), (1, 1, 20), (2, 2, 30))
    )
    assert Line("long", [first, dead, colleague], {}).who_yields("worker", PLACES).ticket == first
