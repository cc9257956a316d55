"""Shares the chunks of an analysis between any number of workers.

The worker that holds the run offers chunks on a Redis list and takes from that list like everyone
else. Idle workers join in and send their tallies back. The holder never depends on them: a chunk
that does not come back in time, it computes itself. Tallies are used in the order of their chunks,
so the result is the same whoever computed what.
"""

import itertools
import logging
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

import msgspec
from redis import RedisError

from analysis.models import Queue, Run, Status
from analysis.workers import broker
from analysis.workers.claims import Claim
from hazardtree.engine.monitor import Cancelled, Chunk, Tally

logger = logging.getLogger(__name__)

_ALONE_SECONDS = 0.05
_OFFERS_PER_WORKER = 6
_KEY_SECONDS = 120
_PAUSE_SECONDS = 0.1
_CALL_SECONDS = 2
_MOST_CALLS = 16
_IDLE_SECONDS = 1.0
_SHIFT_SECONDS = 10
_SHIFT_PER_START = 10
_MOST_BYTES = 50 * 10**6


class _Offer(msgspec.Struct):
    number: int
    chunk: Chunk


class _Answer(msgspec.Struct):
    """There is no `tally` if the chunk failed, or made too much to send. The holder then computes it."""

    number: int
    helper: str
    tally: Tally | None


class _Lists:
    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.offers, self.answers, self.call = (
            broker.key("run", claim.job_id, claim.attempt, name) for name in ("offers", "answers", "call")
        )

    def push(self, name: str, items: list[Any]) -> None:
        with broker.client().pipeline(transaction=False) as pipeline:
            pipeline.rpush(name, *map(msgspec.json.encode, items))
            pipeline.expire(name, _KEY_SECONDS)
            pipeline.execute()

    def pop(self, name: str, seconds: float = 0) -> Any:
        if not seconds:
            return broker.client().lpop(name)
        found: Any = broker.client().blpop([name], seconds)
        return found and found[1]

    def call_for_help(self) -> None:
        """Whoever answers a call makes the next. One that nobody answers is repeated now and then."""
        heard = broker.waiting_messages(Queue.LONG) < _MOST_CALLS
        if heard and broker.client().set(self.call, 1, nx=True, ex=_CALL_SECONDS):
            broker.send("help", Queue.LONG, str(self.claim.job_id), str(self.claim.attempt))


class ChunkBoard:
    """The holder's side. `stay_alive` is called while it waits, and raises `Cancelled` when it should."""

    def __init__(self, claim: Claim, stay_alive: Callable[[], None]) -> None:
        self.lists = _Lists(claim)
        self.stay_alive = stay_alive
        self.numbers = itertools.count()
        self.helpers: set[str] = set()
        self.busy_seconds = self.slowest = self.next_call = 0.0

    def map(self, chunks: Iterable[Chunk], compute: Callable[[Chunk], Tally]) -> Iterator[Tally]:
        chunks = iter(chunks)
        while self.busy_seconds < _ALONE_SECONDS:
            if (chunk := next(chunks, None)) is None:
                return
            if chunk.megabytes:
                chunks = itertools.chain([chunk], chunks)
                break
            yield self._timed(compute, chunk)
        offered: dict[int, Chunk] = {}
        found: dict[int, Tally | None] = {}
        try:
            while self._offer(chunks, offered):
                first = next(iter(offered))
                with suppress(RedisError):
                    self._work_until_found(first, offered, found, compute)
                chunk, tally = offered.pop(first), found.pop(first, None)
                yield self._timed(compute, chunk) if tally is None else tally
        finally:
            with suppress(RedisError):
                broker.client().delete(self.lists.offers, self.lists.answers)

    def _offer(self, chunks: Iterator[Chunk], offered: dict[int, Chunk]) -> bool:
        """Top up the chunks that are on offer, and return whether any are left."""
        room = _OFFERS_PER_WORKER * (len(self.helpers) + 2) - len(offered)
        fresh = [_Offer(next(self.numbers), chunk) for chunk in itertools.islice(chunks, room)]
        offered.update((offer.number, offer.chunk) for offer in fresh)
        if fresh:
            with suppress(RedisError):
                self.lists.push(self.lists.offers, fresh)
                if time.monotonic() > self.next_call:
                    self.next_call = time.monotonic() + 1
                    self.lists.call_for_help()
        return bool(offered)

    def _work_until_found(
        self,
        wanted: int,
        offered: dict[int, Chunk],
        found: dict[int, Tally | None],
        compute: Callable[[Chunk], Tally],
    ) -> None:
        deadline = time.monotonic() + 2 * self.slowest + _PAUSE_SECONDS
        while wanted not in found:
            self.stay_alive()
            if answer := self.lists.pop(self.lists.answers):
                self._accept(answer, offered, found)
            elif taken := self.lists.pop(self.lists.offers):
                number = msgspec.json.decode(taken, type=_Offer).number
                if number in offered:
                    # An error counts only in its turn: the simulation may stop before this chunk.
                    found[number] = _attempt(lambda chunk: self._timed(compute, chunk), offered[number])
            elif time.monotonic() > deadline:
                return
            elif answer := self.lists.pop(self.lists.answers, _PAUSE_SECONDS):
                self._accept(answer, offered, found)

    def _accept(self, message: bytes, offered: dict[int, Chunk], found: dict[int, Tally | None]) -> None:
        answer = msgspec.json.decode(message, type=_Answer)
        self.helpers.add(answer.helper)
        if answer.number in offered:
            found[answer.number] = answer.tally

    def _timed(self, compute: Callable[[Chunk], Tally], chunk: Chunk) -> Tally:
        started = time.monotonic()
        tally = compute(chunk)
        seconds = time.monotonic() - started
        self.busy_seconds += seconds
        self.slowest = max(0.8 * self.slowest, seconds)
        return tally


def _attempt(compute: Callable[[Chunk], Tally], chunk: Chunk) -> Tally | None:
    try:
        return compute(chunk)
    except Cancelled:
        raise
    except Exception as error:
        logger.info("A chunk failed: %s", error)
        return None


def lend_a_hand(
    claim: Claim, helper: str, compute: Callable[[Chunk], Tally], must_stop: Callable[[], bool]
) -> int:
    """Compute another worker's chunks while this process is not needed elsewhere. Return how many."""
    lists, count = _Lists(claim), 0
    started = looked = time.monotonic()
    shift = 0.0
    with suppress(RedisError, Cancelled):
        broker.client().delete(lists.call)
        while taken := lists.pop(lists.offers, _IDLE_SECONDS):
            offer = msgspec.json.decode(taken, type=_Offer)
            if not count:
                lists.call_for_help()
            tally = _attempt(compute, offer.chunk)
            is_bulky = any(
                len(each) > _MOST_BYTES for each in (tally or {}).values() if type(each) is bytearray
            )
            lists.push(lists.answers, [_Answer(offer.number, helper, None if is_bulky else tally)])
            count += 1
            now = time.monotonic()
            shift = shift or max(_SHIFT_SECONDS, _SHIFT_PER_START * (now - started))
            if tally is None:
                break
            if now - looked > _IDLE_SECONDS / 2:
                looked = now
                if must_stop() or not claim.held.exists():
                    break
                # After a shift, the other runs that are under way get their turn of help too.
                if now - started > shift and others_with_offers(claim):
                    break
    return count


def others_with_offers(claim: Claim) -> list[Claim]:
    """The other runs that could use help just now."""
    running = Run.objects.filter(queue=Queue.LONG, status=Status.RUNNING).exclude(pk=claim.job_id)
    others = (Claim(Queue.LONG, *each) for each in running.values_list("pk", "attempt"))
    with suppress(RedisError):
        return [other for other in others if broker.client().exists(_Lists(other).offers)]
    return []
