"""Health, pages, the API reference and logs."""

import json
import logging
import re

import pytest

from analysis.workers import broker
from config.logs import JsonFormatter
from tests.support.jobs import finished


def test_health_needs_a_worker_and_no_sign_in(anonymous):
    without = anonymous.get("health/")
    assert (without.status_code, without.json()) == (503, {"database": True, "broker": True, "worker": False})
    broker.announce_worker(broker.Worker("any", "1", ["short"], 1))
    assert anonymous.get("health/").status_code == 200


def test_every_address_of_the_application_gets_its_page(anonymous, settings, tmp_path):
    settings.FRONTEND_DIR = tmp_path
    assert "make install" in anonymous.client.get("/").text
    (tmp_path / "index.html").write_text("the page")
    page = anonymous.client.get("/projects/1/trees/a.b/edit")
    assert (page.text, page["Cache-Control"]) == ("the page", "no-cache")
    assert "script-src 'self';" in page["Content-Security-Policy"]
    assert anonymous.client.get("/assets/gone.js").status_code == 404
    assert anonymous.get("nowhere/").json()["code"] == "not-found"


def test_the_api_reference_loads_nothing_from_elsewhere(anonymous):
    page = anonymous.get("docs/").text
    addresses = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(addresses) >= 3 and not re.search(r"<script>", page)
    for address in addresses:
        assert re.match("/[^/]", address) and anonymous.client.get(address).status_code == 200
    assert "/api/v1/health/" in json.loads(anonymous.get("schema/").content)["paths"]


def test_an_unknown_host_name_is_explained(anonymous):
    refused = anonymous.get("health/", host="elsewhere.test")
    assert refused.status_code == 400 and "HAZARDTREE_URL" in refused.json()["message"]


@pytest.fixture
def log(caplog):
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(JsonFormatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_logs_link_a_request_to_its_run(me, log):
    response = me.post("runs/", {})
    run = finished(me)["id"]
    lines = {line["message"]: line for line in log() if line.get("run_id") == run}
    assert lines["Queued"]["request_id"] == response["X-Request-ID"]
    assert {"Started", "Done"} <= lines.keys()
