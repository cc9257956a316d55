"""Asks for runs, and plays the worker, in the test's own process."""

from analysis.models import Queue
from analysis.workers import celery_tasks, queues


def ask(seat, revision=None, automatic=False, **settings):
    response = seat.post("runs/", {"settings": settings, "revision": revision, "automatic": automatic})
    assert response.status_code in (200, 201), response.json()
    return response.json()


def work_off():
    """Do every job that is waiting."""
    for queue in Queue.values:
        while queues.count_waiting(queue):
            celery_tasks.work(queue)


def fetch(seat, run, query=""):
    response = seat.caller.get(f"runs/{run['id']}/{query}")
    assert response.status_code == 200, response.json()
    return response.json()


def finished(seat, **options):
    run = ask(seat, **options)
    work_off()
    return fetch(seat, run, f"?revision={run['revision']}")
