"""What a Celery worker does, and how it starts and stops."""

import gc
import importlib
import logging
import multiprocessing
import os
import socket
from typing import Any
from uuid import UUID

from celery import bootsteps, signals
from django.db import Error as DatabaseError
from django.utils.module_loading import import_string

import hazardtree
from analysis.models import Queue
from analysis.workers import analysing, broker, chunk_sharing, claims
from config.celery import app
from config.logs import tagged

logger = logging.getLogger(__name__)

# Both are made before the pool forks, so that all of a worker's processes share them.
WORKER = f"{socket.gethostname()}:{os.getpid()}"
_stopping = multiprocessing.RawValue("b")


@app.task(name="work")
def work(queue: str) -> None:
    claim = claims.claim_next(queue, WORKER)
    if claim is None:
        return
    if _stopping.value:  # Looked at after the claim, which `give_back_jobs` may just have missed.
        claim.hand_over(queue)
        return
    with tagged(**{claims.id_name(claim.kind): str(claim.job_id)}), claim.working():
        logger.info(
            "Started", extra={"fields": {"worker": WORKER, "process": os.getpid(), "attempt": claim.attempt}}
        )
        import_string(claim.kind.done_by)(claim)


@app.task(name="help")
def help_with(run_id: str, attempt: str) -> None:
    if claims.count_waiting(Queue.LONG):
        work(Queue.LONG)
        return
    claim = claims.Claim(Queue.LONG, UUID(run_id), int(attempt))
    # Another version might draw other numbers from the same seed.
    if run := claim.held.filter(version=hazardtree.__version__).first():
        with tagged(run_id=run_id):
            helper = f"{socket.gethostname()}:{os.getpid()}"
            compute = analysing.chunk_computer(claim, run)
            count = chunk_sharing.lend_a_hand(claim, helper, compute, lambda: _stopping.value)
            logger.info("Helped", extra={"fields": {"chunks": count, "process": os.getpid()}})


class Presence(bootsteps.StartStopStep):
    """Tells the health check, from the loop that takes messages, which queues this worker serves."""

    requires = ("celery.worker.consumer.tasks:Tasks",)

    def start(self, consumer: Any) -> None:
        queues = list(app.amqp.queues.consume_from)
        broker.announce_worker(queues)
        self.timer = consumer.timer.call_repeatedly(
            broker.PRESENCE_SECONDS, broker.announce_worker, (queues,)
        )

    def stop(self, consumer: Any) -> None:
        if timer := getattr(self, "timer", None):
            timer.cancel()

    shutdown = stop


app.steps["consumer"].add(Presence)


@signals.setup_logging.connect
def keep_logging(**_: object) -> None:
    """With a receiver for this signal, Celery leaves the logging as Django has set it up."""


@signals.celeryd_after_setup.connect
def get_ready(**_: object) -> None:
    """The pool's processes are forked after this, and so begin warm."""
    queues = app.amqp.queues.consume_from
    if Queue.SHORT in queues or Queue.LONG in queues:
        from hazardtree.methods.warm_up import collect_seldom, warm_up

        warm_up(limit_states=Queue.LONG in queues)
        importlib.import_module("hazardtree.methods.sequences.analysis")
        analysing.shelf().clear()
        collect_seldom()
    gc.freeze()


@signals.worker_shutting_down.connect
def give_back_jobs(**_: object) -> None:
    _stopping.value = True
    try:
        claims.release(WORKER)
    except DatabaseError as error:
        logger.warning("The jobs were not given back, and will be queued again later: %s", error)
