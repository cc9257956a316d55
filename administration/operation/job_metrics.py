"""The metrics of queues, runs and workers. They are the same on every web server of an installation."""

from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import get_args

from django.db import Error as DatabaseError
from django.utils import timezone
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from redis import RedisError

from administration.operation.storage import database_size
from analysis.models import ACTIVE, Queue, Status
from analysis.workers import broker, queues, statistics


class JobMetrics:
    def collect(self) -> Iterator[Metric]:
        """What cannot be read is left out, so that an outage does not look like an empty queue."""
        up = GaugeMetricFamily("hazardtree_service_up", "Whether a service answers", labels=["service"])
        sources: dict[str, Callable[[], Iterable[Metric]]] = {"database": _of_database, "redis": _of_redis}
        for service, read in sources.items():
            try:
                found = list(read())
            except (DatabaseError, RedisError):
                found = []
            up.add_metric([service], bool(found))
            yield from found
        yield up


def _of_database() -> Iterator[Metric]:
    lines, now = {queue: queues.read_line(queue) for queue in Queue.values}, timezone.now()
    jobs = GaugeMetricFamily("hazardtree_jobs", "Jobs that have not ended", labels=["queue", "status"])
    for queue, line in lines.items():
        jobs.add_metric([queue, Status.QUEUED], len(line.waiting))
        jobs.add_metric([queue, Status.RUNNING], len(line.running))
    yield jobs
    ages = {
        queue: max(
            ((now - each.created).total_seconds() for each in line.waiting if not each.attempt), default=0
        )
        for queue, line in lines.items()
    }
    yield _by_queue("hazardtree_oldest_waiting_seconds", "Age of the oldest job that has never started", ages)
    yield GaugeMetricFamily("hazardtree_database_bytes", "Size of the database", database_size())


def _of_redis() -> Iterator[Metric]:
    living, counts = broker.living_workers(), statistics.read()
    serving = {queue: [each for each in living if queue in each.queues] for queue in Queue.values}
    yield _by_queue("hazardtree_workers", "Living workers", {q: len(some) for q, some in serving.items()})
    places = {queue: sum(each.places for each in some) for queue, some in serving.items()}
    yield _by_queue("hazardtree_worker_places", "Their processes, without the reserve", places)

    endings = [status for status in Status.values if status not in ACTIVE]
    for name, meaning, label, values in (
        ("ended", "Jobs that have ended", "status", endings),
        ("queued_again", "Jobs that left a worker unfinished", "reason", get_args(statistics.Reason)),
    ):
        counter = CounterMetricFamily(f"hazardtree_jobs_{name}", meaning, labels=["queue", label])
        for queue in Queue.values:
            for value in values:
                counter.add_metric([queue, value], counts.get((name, queue, value), 0))
        yield counter

    bounds = [*map(str, map(float, statistics.BOUNDS)), "+Inf"]
    for name, meaning in ("wait", "Time until a job first starts"), ("work", "Length of a job's turns"):
        histogram = HistogramMetricFamily(f"hazardtree_job_{name}_seconds", meaning, labels=["queue"])
        for queue in Queue.values:
            below = accumulate(counts.get((name, queue, str(index)), 0) for index in range(len(bounds)))
            buckets = list(zip(bounds, below, strict=True))
            histogram.add_metric([queue], buckets, counts.get((name, queue, "sum"), 0))
        yield histogram


def _by_queue(name: str, meaning: str, values: dict[str, float] | dict[str, int]) -> Metric:
    gauge = GaugeMetricFamily(name, meaning, labels=["queue"])
    for queue, value in values.items():
        gauge.add_metric([queue], value)
    return gauge
