"""What a Celery worker does, and how it starts and stops."""

import fcntl
import gc
import importlib
import logging
import os
import random
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from uuid import UUID

from celery import bootsteps, signals
from django.db import Error as DatabaseError
from django.utils.module_loading import import_string
from redis import RedisError

import hazardtree
from analysis.models import Queue, Status
from analysis.workers import analysing, broker, claims, diagrams, pool, queues
from analysis.workers.chunk_sharing import others_with_offers
from analysis.workers.line import RESERVE
from config.celery import app
from config.logs import tagged

logger = logging.getLogger(__name__)


@app.task(name="work")
def work(queue: str, passes: str = "0") -> None:
    worker = pool.this
    if _is_full(queue) and _pass_on(queue, passes, "work", queue):
        return
    while claim := claims.claim_next(queue, worker.name, worker.places):
        if worker.stopping.value:  # Looked at after the claim, which `give_back_jobs` may just have missed.
            claim.hand_over(queue, "worker-stopped")
            return
        with tagged(**{claims.id_name(claim.kind): str(claim.job_id)}), claim.working():
            fields = {"worker": worker.name, "process": os.getpid(), "attempt": claim.attempt}
            logger.info("Started", extra={"fields": fields})
            import_string(claim.kind.done_by)(claim)
        # Whoever a run has made way for need not wait the second that a full worker takes to listen again.
        if not claim.has_made_way:
            if queues.count_waiting(queue):
                broker.wake(queue)
            return


@app.task(name="help")
def help_with(run_id: str, attempt: str, passes: str = "0") -> None:
    claim = claims.Claim(Queue.LONG, UUID(run_id), int(attempt))
    with pool.this.seat() as seat:
        if seat is None:
            _pass_on(Queue.LONG, passes, "help", run_id, attempt)
            return
        # Another version might draw other numbers from the same seed.
        if not (run := claim.held.filter(version=hazardtree.__version__).defer("result").first()):
            return
        with tagged(run_id=run_id):
            count = analysing.help_with(claim, run, seat)
            logger.info("Helped", extra={"fields": {"chunks": count, "process": os.getpid()}})
    if count and (others := others_with_offers(claim)):
        other = random.choice(others)
        broker.send("help", Queue.LONG, str(other.job_id), str(other.attempt))


def _is_full(queue: str) -> bool:
    running = (jobs.filter(worker=pool.this.name).count() for jobs in queues.in_queue(queue, Status.RUNNING))
    return sum(running) >= pool.this.places


def _pass_on(queue: str, passes: str, task: str, *arguments: str) -> bool:
    """A full worker still hears messages, through its reserve. Redis gives the next one to another worker."""
    with suppress(RedisError):
        if int(passes) + 1 < sum(queue in worker.queues for worker in broker.living_workers()):
            broker.send(task, queue, *arguments, str(int(passes) + 1))
            return True
    return False


class Presence(bootsteps.StartStopStep):
    """Tells the health check, from the loop that takes messages, which queues this worker serves."""

    requires = ("celery.worker.consumer.tasks:Tasks",)

    def start(self, consumer: Any) -> None:
        served = list(app.amqp.queues.consume_from)
        worker = broker.Worker(pool.this.name, hazardtree.__version__, served, pool.this.places)
        broker.announce_worker(worker)
        self.timer = consumer.timer.call_repeatedly(
            broker.PRESENCE_SECONDS, broker.announce_worker, (worker,)
        )

    def stop(self, consumer: Any) -> None:
        if timer := getattr(self, "timer", None):
            timer.cancel()

    shutdown = stop


app.steps["consumer"].add(Presence)


@signals.setup_logging.connect
def keep_logging(**_: object) -> None:
    """With a receiver for this signal, Celery leaves the logging as Django has set it up."""


@signals.worker_init.connect
def add_reserve(sender: Any, **_: object) -> None:
    """The concurrency that a worker is started with is its number of places."""
    pool.this.open(sender.concurrency)
    sender.concurrency += max(RESERVE[queue] for queue in app.amqp.queues.consume_from)


@signals.celeryd_after_setup.connect
def get_ready(**_: object) -> None:
    """The pool's processes are forked after this, and so begin warm."""
    served = app.amqp.queues.consume_from
    if Queue.SHORT in served or Queue.LONG in served:
        from hazardtree.methods.warm_up import collect_seldom, warm_up

        with _turn_to_compile():
            warm_up(limit_states=Queue.LONG in served)
        importlib.import_module("hazardtree.methods.sequences.analysis")
        diagrams.clear_stale()
        collect_seldom()
    if Queue.REPORTS in served:
        importlib.import_module("analysis.reports")
    gc.freeze()


@contextmanager
def _turn_to_compile() -> Iterator[None]:
    """Workers that share a folder for the kernels would each compile them all."""
    with ExitStack() as held:
        if folder := os.environ.get("NUMBA_CACHE_DIR"):
            with suppress(OSError):
                Path(folder).mkdir(parents=True, exist_ok=True)
                fcntl.flock(held.enter_context(Path(folder, "turn.lock").open("w")), fcntl.LOCK_EX)
        yield


@signals.worker_shutting_down.connect
def give_back_jobs(**_: object) -> None:
    pool.this.stopping.value = True
    try:
        claims.release(pool.this.name)
    except DatabaseError as error:
        logger.warning("The jobs were not given back, and will be queued again later: %s", error)
