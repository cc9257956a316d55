"""The administrators' view of runs, workers and storage, and the metrics."""

import shutil

import pytest
from django.test import Client
from prometheus_client.parser import text_string_to_metric_families
from redis import RedisError

from administration.operation import metrics
from analysis.models import Run
from analysis.workers import broker, claims
from audit.models import Entry
from tests.support.api import Caller, update
from tests.support.jobs import ask, fetch, finished, work_off


@pytest.fixture
def admin(db):
    caller = Caller("admin")
    caller.user.is_admin = True
    caller.user.save()
    return caller


@pytest.fixture
def worker(monkeypatch):
    monkeypatch.setattr(broker, "PRESENCE_SECONDS", 600)
    broker.announce_worker(broker.Worker("plant:1", "1.0", ["long"], 2))
    client = broker.client()
    yield "plant:1"
    client.delete(*client.keys(broker.key("worker*")))


def lose_redis(monkeypatch):
    def refuse():
        raise RedisError

    monkeypatch.setattr(broker, "client", refuse)


def test_all_work_is_listed_without_anything_of_the_model(admin, me, project, worker):
    me.edit({"op": "create", "event": "SECRET", "set": {"gate": "or", "inputs": ["A"]}})
    me.edit({"op": "create", "event": "SECRET-GAP", "set": {}})
    assert "SECRET" in finished(me, top="SECRET-GAP")["error"]["message"]
    me.caller.get(f"runs/{finished(me)['id']}/report.pdf")
    first, second = (ask(me, top="SECRET", simulate=10**10, seed=seed) for seed in (1, 2))
    claims.claim_next("long", worker).beat(progress={"progress": 0.25, "stage": "SECRET"})

    response = admin.get("server/work/")
    assert b"SECRET" not in response.content
    found = response.json()
    short, long, reports = found["queues"]
    assert (short["jobs"], long["running"], long["waiting"], found["failures"]) == ([], 1, 1, [])
    assert [(job["id"], job["worker"], job["place"], job["progress"]) for job in long["jobs"]] == [
        (first["id"], worker, None, 0.25),
        (second["id"], "", 1, None),
    ]
    assert [(job["kind"], job["project"], job["author"]["username"]) for job in reports["jobs"]] == [
        ("Report", project.name, "owner")
    ]
    assert [(each["name"], each["running"], each["places"]) for each in found["workers"]] == [(worker, 1, 2)]
    assert admin.get(f"runs/{first['id']}/").status_code == 404


def test_a_failure_of_the_server_is_listed_and_so_is_an_outage_of_redis(admin, me, monkeypatch):
    run = ask(me)
    Run.objects.get().editions.update(model=b"damaged")
    work_off()
    lose_redis(monkeypatch)
    found = admin.get("server/work/").json()
    assert ([job["id"] for job in found["failures"]], found["workers"]) == ([run["id"]], None)


def test_any_run_can_be_cancelled_and_that_is_recorded_once(admin, me, project):
    done, run = finished(me), ask(me, seed=1)
    for each in done, run, run:
        assert admin.post(f"server/runs/{each['id']}/cancel/").status_code == 204
    assert fetch(me, done)["status"] == "done"
    assert fetch(me, run)["error"]["message"] == "Cancelled by an administrator."
    [entry] = Entry.objects.filter(detail__contains="Run ")
    assert (entry.actor_id, entry.person_id, entry.project_id) == (
        admin.user.pk,
        me.caller.user.pk,
        project.pk,
    )
    assert admin.post(f"server/runs/{project.pk}/cancel/").status_code == 404


def test_storage_is_told_by_project(admin, me, project):
    me.edit(update("A", label="x" * 500))
    finished(me)
    run = Run.objects.get()
    found = admin.get("server/storage/").json()
    [largest] = found["largest"]
    assert (largest["name"], largest["revisions"], largest["shares"]) == (project.name, 2, found["shares"])
    assert 500 < found["shares"]["history"] < 1000
    assert found["shares"]["runs"] == len(run.result) + len(run.editions.get().model)
    assert found["size"] > 100_000 and found["free"] > 0


@pytest.fixture
def scrape(settings, monkeypatch, db):
    settings.METRICS_TOKEN = "open sesame"
    monkeypatch.setenv("PROMETHEUS_MULTIPROC_DIR", "")
    metrics._requests.cache_clear()
    broker.client().delete(broker.key("statistics"))

    def read():
        response = Client().get(
            "/metrics", headers={"Authorization": "Bearer open sesame", "Host": "10.0.0.7"}
        )
        families = text_string_to_metric_families(response.content.decode())
        samples = (each for family in families for each in family.samples)
        return {
            (each.name, *(value for _, value in sorted(each.labels.items()))): each.value for each in samples
        }

    yield read
    shutil.rmtree(metrics._folder().parent)


def test_metrics_are_closed_by_default_even_to_administrators(admin):
    assert admin.client.get("/metrics").status_code == 404
    assert Client().get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404


def test_metrics_need_their_own_token(scrape, admin):
    assert admin.client.get("/metrics").status_code == 401
    for given in "Bearer ", "Bearer open", "open sesame", "Bearer öpen sesame":
        assert Client().get("/metrics", headers={"Authorization": given}).status_code == 401


def test_requests_are_counted_by_route_whatever_is_asked(scrape, me):
    for n in range(3):
        me.get("runs/")
        me.caller.get(f"nowhere-{n}/")
        me.caller.call(f"ODD{n}", "health/")
    counted = {key[1:]: value for key, value in scrape().items() if key[0] == "hazardtree_requests_total"}
    assert counted == {
        ("GET", "/api/v1/projects/<uuid:project_id>/runs/", "200"): 3,
        ("GET", "other", "404"): 3,
        ("other", "/api/v1/health/", "405"): 3,
    }


def test_queues_and_runs_are_counted(scrape, me, worker, django_capture_on_commit_callbacks, monkeypatch):
    with django_capture_on_commit_callbacks(execute=True):
        finished(me)
        runs = [ask(me, simulate=10**10, seed=seed) for seed in range(3)]
        me.caller.post(f"runs/{runs[0]['id']}/cancel/")
        claims.claim_next("long", worker)
        claims.release(worker)
    found = scrape()
    expected = {
        ("hazardtree_jobs", "long", "queued"): 2,
        ("hazardtree_jobs_ended_total", "short", "done"): 1,
        ("hazardtree_jobs_ended_total", "long", "cancelled"): 1,
        ("hazardtree_jobs_queued_again_total", "long", "worker-stopped"): 1,
        ("hazardtree_job_wait_seconds_bucket", "+Inf", "long"): 1,
        ("hazardtree_job_work_seconds_count", "short"): 1,
        ("hazardtree_worker_places", "long"): 2,
    }
    assert {key: found[key] for key in expected} == expected

    lose_redis(monkeypatch)
    found = scrape()
    assert (found["hazardtree_service_up", "redis"], found["hazardtree_service_up", "database"]) == (0, 1)
    assert ("hazardtree_workers", "long") not in found
