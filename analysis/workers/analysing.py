"""A worker's side of a run: analysing, showing progress, and storing the result."""

import logging
import os
import socket
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache

import msgspec
from django.db import Error as DatabaseError
from django.db import transaction
from django.db.models import F

import hazardtree
from analysis.models import Queue, Run
from analysis.payloads import Partial
from analysis.runs import trend
from analysis.runs.keys import without_words
from analysis.runs.packing import pack, unpack
from analysis.runs.summaries import summarise
from analysis.workers import pool, queues
from analysis.workers.checkpoints import Checkpoints
from analysis.workers.chunk_sharing import ChunkBoard, lend_a_hand
from analysis.workers.claims import Claim, send_to_back
from analysis.workers.diagrams import shelf
from hazardtree.engine.monitor import Cancelled, Chunk, Monitor, Progress, Tally
from hazardtree.methods.settings import Settings
from hazardtree.model.project import Model

logger = logging.getLogger(__name__)

SHORT_CPU_SECONDS = 3.0
_REPORT_SECONDS = 0.4
_LOOK_SECONDS = 0.7


def task_of(run: Run) -> tuple[Model, Settings]:
    model = unpack(run.editions.values_list("model", flat=True).first(), Model)
    return without_words(model), msgspec.json.decode(run.settings, type=Settings)


def compute(claim: Claim) -> None:
    from hazardtree.methods.analysis import analyze  # Loads Numba, which a worker for reports can do without.

    run = Run.objects.get(pk=claim.job_id)
    result = analyze(*task_of(run), RunMonitor(claim))
    run.summary, packed = summarise(result), pack(result)
    with transaction.atomic():
        if claim.finish(result=packed, summary=run.summary, progress={}, version=hazardtree.__version__):
            trend.record(run, run.editions.defer("model").order_by("revision"))
            logger.info("Done", extra={"fields": {"seconds": round(result.seconds, 3)}})


def help_with(claim: Claim, run: Run, seat: int) -> int:
    """Compute chunks of another worker's run, and return how many. The model is read only if they need it."""
    from hazardtree.methods import analysis
    from hazardtree.methods.sequences import jobs

    def must_stop() -> bool:
        return bool(pool.this.stopping.value) or seat >= pool.this.idle_places()

    def compute(chunk: Chunk) -> Tally:
        return jobs.compute(chunk, monitor) if chunk.kind == jobs.KIND else from_model()(chunk)

    from_model = cache(lambda: analysis.chunk_computer(*task_of(run)))
    monitor = _HelperMonitor(claim, must_stop)
    return lend_a_hand(claim, f"{socket.gethostname()}:{os.getpid()}", compute, must_stop)


class _HelperMonitor(Monitor):
    """Stops a long chunk once its run is over, or another run waits for this process."""

    def __init__(self, claim: Claim, must_stop: Callable[[], bool]) -> None:
        self.claim, self.must_stop, self.looked = claim, must_stop, time.monotonic()

    def report(self, progress: Progress) -> None:
        if time.monotonic() - self.looked > _REPORT_SECONDS:
            self.looked = time.monotonic()
            if not self.claim.held.exists() or (queues.count_waiting(Queue.LONG) and self.must_stop()):
                raise Cancelled


class RunMonitor(Monitor):
    """Writes progress to the run's row, and learns from that write and from the line whether to go on."""

    def __init__(self, claim: Claim) -> None:
        self.claim, self.shelf, self.checkpoints = claim, shelf(), Checkpoints(claim.job_id)
        self.cpu_at_start = time.process_time()
        self.written = self.looked = time.monotonic()
        self.latest = Progress("Starting")
        self.stage_start = self.written, 0.0
        self.is_resuming = False
        self.board = ChunkBoard(claim, lambda: self.report(self.latest))

    def recall(self, name: str) -> Tally | None:
        found = self.checkpoints.recall(name)
        self.is_resuming = found is not None
        return found

    def note(self, name: str, state: Callable[[], Tally]) -> None:
        self.checkpoints.note(name, state)

    def report(self, progress: Progress) -> None:
        now, fraction = time.monotonic(), progress.fraction or 0.0
        # The leap to where an earlier attempt had come says nothing about the pace.
        has_leapt = self.is_resuming and fraction > 0
        if progress.stage != self.latest.stage or fraction < self.stage_start[1] or has_leapt:
            self.stage_start, self.is_resuming = (now, fraction), self.is_resuming and not has_leapt
        self.latest = progress
        if now - self.written < _REPORT_SECONDS:
            return
        if self.claim.queue == Queue.SHORT and time.process_time() - self.cpu_at_start > SHORT_CPU_SECONDS:
            logger.info("Moved to the long queue")
            self.checkpoints.save()
            self.claim.hand_over(Queue.LONG, began=None)
            raise Cancelled
        if not self.claim.beat(progress=self._shown(now, fraction), secured=self.checkpoints.secured):
            self.checkpoints.save()
            raise Cancelled
        self.checkpoints.save_if_due()
        if self.claim.queue == Queue.LONG and now - self.looked >= _LOOK_SECONDS:
            self.looked = now
            with suppress(DatabaseError):
                self._make_way_if_due()
        self.written = time.monotonic()

    def _make_way_if_due(self) -> None:
        line = queues.read_line(Queue.LONG)
        chosen = line.who_yields(pool.this.name, pool.this.places)
        if chosen and chosen.ticket.id == self.claim.job_id and self.checkpoints.save():
            logger.info("Made way", extra={"fields": {"setback": chosen.is_setback}})
            with transaction.atomic():
                self.claim.hand_over(Queue.LONG, "made-way", setbacks=F("setbacks") + int(chosen.is_setback))
                send_to_back(chosen.ticket.user, Queue.LONG)
            self.claim.has_made_way = True
            raise Cancelled

    def _shown(self, now: float, fraction: float) -> dict[str, object]:
        progress, (since, first) = self.latest, self.stage_start
        simulating = progress.trials is not None or progress.estimate is not None
        shown = {
            "progress": min(fraction, 1.0),
            "stage": progress.stage,
            "seconds_left": (now - since) * max(1 - fraction, 0) / (fraction - first)
            if fraction > first
            else None,
            "so_far": Partial(progress.trials, progress.estimate, progress.interval) if simulating else None,
        }
        return msgspec.json.decode(msgspec.json.encode(shown, enc_hook=float), type=dict[str, object])

    def map_chunks(self, chunks: Iterable[Chunk], compute: Callable[[Chunk], Tally]) -> Iterator[Tally]:
        if self.claim.queue == Queue.SHORT:
            return super().map_chunks(chunks, compute)
        return self.board.map(chunks, compute)
