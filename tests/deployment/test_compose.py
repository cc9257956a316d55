"""What can be checked of a deployment without a Docker engine."""

import os
import re
import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]


def test_the_compose_file_hangs_together():
    compose = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
    services = compose["services"]
    for name, service in services.items():
        assert ("healthcheck" in service) == (name != "migrate")
        for volume in service.get("volumes", []):
            assert volume.partition(":")[0] in compose["volumes"]
        for needed, terms in service.get("depends_on", {}).items():
            assert (terms["condition"] == "service_healthy") == ("healthcheck" in services[needed])
        for variable, value in service.get("environment", {}).items():
            assert "PASSWORD" not in variable or re.fullmatch(r"\$\{\w+:\?.+\}", value)
    for name in ("web", "worker"):
        assert "migrate" in services[name]["depends_on"] and "--only" in services[name]["command"]
    # Either would stop `--scale`.
    assert not {"ports", "container_name"} & services["worker"].keys()
    assert re.findall(r"^USER (.+)$", (ROOT / "Dockerfile").read_text(), re.MULTILINE)[-1] not in (
        "0",
        "root",
    )


def test_the_deployment_check_is_clean_behind_a_tls_proxy(tmp_path):
    env = os.environ | {
        "HAZARDTREE_URL": "https://hazardtree.example.org",
        "HAZARDTREE_DATA_DIR": str(tmp_path),
    }
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--settings", "config.settings"]
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert "no issues (0 silenced)" in done.stdout, done.stderr
