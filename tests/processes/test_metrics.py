import shutil
from pathlib import Path

import httpx
from prometheus_client.parser import text_string_to_metric_families

from config.folders import valkey_socket
from tests.support.server import Server
from tests.support.waiting import wait_until


def test_the_requests_of_all_web_processes_are_added_up(cluster, tmp_path):
    env = {"REDIS_URL": cluster.valkey.url, "WEB_CONCURRENCY": "2", "HAZARDTREE_METRICS_TOKEN": "token"}
    data = cluster.server.data_dir
    name = f"{valkey_socket(data.resolve()).parent.name}-metrics"
    folder = Path("/dev/shm" if Path("/dev/shm").exists() else "/tmp", name)
    sent = []

    def get(path):
        """On a new connection, which either process may take."""
        return httpx.get(
            web.url + path, headers={"Authorization": "Bearer token"}, trust_env=False, timeout=60
        )

    def both_have_answered():
        sent.append(get("/api/v1/health/"))
        return len(list(folder.glob("*/counter_*.db"))) == 2

    def samples(name):
        return next(
            each for each in text_string_to_metric_families(get("/metrics").text) if each.name == name
        ).samples

    def places():
        return {each.labels["queue"]: each.value for each in samples("hazardtree_worker_places")}

    try:
        with Server(tmp_path, env, only="web", data_dir=data) as web:
            wait_until(both_have_answered, "both processes", 120)
            assert sum(each.value for each in samples("hazardtree_requests")) == len(sent)
            wait_until(lambda: places() == {"short": 4, "long": 4, "reports": 2}, "all workers", 120)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
