"""Who is served next in a queue, and which long run makes way. These rules touch no database.

A worker has a number of *places*, and a few processes in *reserve*. Anybody's job may take a place. The
reserve is only for people who have nothing running, so that they never depend on others making way.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from analysis.models import Job, Queue, Run

RESERVE = {Queue.SHORT.value: 2, Queue.LONG.value: 4, Queue.REPORTS.value: 2}
MOST_SETBACKS = 2

_TURN_SECONDS = 10
_SHORTEST_TURN_SECONDS = 2
_SHARE_KEPT = 0.75
_SILENT_SECONDS = 1.5


@dataclass(frozen=True)
class Ticket:
    """A job in line, which counts against `user`. It is running if it has a `worker`.

    `began` is the start of its latest turn, and `secured` how many seconds of that it would not lose.
    """

    id: UUID
    user: int
    created: datetime
    worker: str = ""
    attempt: int = 0
    heartbeat: datetime | None = None
    began: datetime | None = None
    secured: float = 0
    setbacks: int = 0
    kind: type[Job] = Run

    @property
    def seconds(self) -> float:
        """Of this turn, by the database's clock."""
        return (self.heartbeat - self.began).total_seconds() if self.heartbeat and self.began else 0

    @property
    def can_pause(self) -> bool:
        """It keeps most of its turn, so it gets on however often it is paused."""
        return self.secured > _SHARE_KEPT * self.seconds > 0


class Yielding(NamedTuple):
    ticket: Ticket
    is_setback: bool = False


class Line:
    """`served` is when each user's last turn began or was cut short."""

    def __init__(self, queue: str, tickets: Iterable[Ticket], served: dict[int, datetime]) -> None:
        self._queue = queue
        tickets = sorted(tickets, key=lambda ticket: (ticket.created, ticket.id))
        self.running = [ticket for ticket in tickets if ticket.worker]
        self._held = Counter(ticket.user for ticket in self.running)
        ahead, ranks = self._held.copy(), {}
        for ticket in tickets:
            if not ticket.worker:
                last = served.get(ticket.user)
                ranks[ticket] = ahead[ticket.user], last.timestamp() if last else 0
                ahead[ticket.user] += 1
        # Whoever has least running goes first, and then whoever was served longest ago.
        self.waiting = sorted(ranks, key=ranks.__getitem__)
        self._unserved = [ticket for ticket in self.waiting if not ranks[ticket][0]]
        self._newcomers = [ticket for ticket in self._unserved if not ticket.began]

    def on(self, worker: str) -> list[Ticket]:
        return [ticket for ticket in self.running if ticket.worker == worker]

    def next_for(self, worker: str, places: int) -> Ticket | None:
        free = places - len(self.on(worker))
        if free > 0:
            admitted = self.waiting
        else:
            # Long runs that take turns would fill the whole reserve, so its last process is not for them.
            is_last = self._queue == Queue.LONG and free + RESERVE[self._queue] <= 1
            admitted = self._newcomers if is_last else self._unserved
        return next(iter(admitted), None)

    def who_yields(self, worker: str, places: int) -> Yielding | None:
        """All runs of a worker ask this and get the same answer, so one goes at a time."""
        here = self.on(worker)
        if len(here) < places:
            return None
        reserve = places + RESERVE[self._queue] - len(here)
        listening = _listening(here)
        pausable = [ticket for ticket in listening if ticket.can_pause]

        # Nobody keeps a second run going in the reserve, or has two more than someone who waits.
        fair = self._held[self.waiting[0].user] + 1 if self.waiting else len(self.running)
        if excess := [
            each for each in pausable if self._held[each.user] > (1 if len(here) > places else fair)
        ]:
            return Yielding(max(excess, key=lambda each: (self._held[each.user], each.created)))

        turn = _TURN_SECONDS if reserve else _SHORTEST_TURN_SECONDS
        is_crowded = reserve <= 0 or (reserve == 1 and len(self._unserved) > len(self._newcomers))
        if is_crowded and (due := [each for each in pausable if each.seconds >= turn]):
            return Yielding(max(due, key=lambda each: each.seconds))

        if reserve <= 0 and self._newcomers:
            bearable = [each for each in listening if each.seconds >= turn and each.setbacks < MOST_SETBACKS]
            if bearable:
                return Yielding(min(bearable, key=lambda each: each.seconds - each.secured), True)
        return None


def _listening(tickets: list[Ticket]) -> list[Ticket]:
    """Those that would hear of it soon. The others are deep in one step, or dead."""
    beats = {ticket: ticket.heartbeat.timestamp() for ticket in tickets if ticket.heartbeat}
    latest = max(beats.values(), default=0)
    return [ticket for ticket, beat in beats.items() if latest - beat < _SILENT_SECONDS]
