"""With rediss://, each kind of connection verifies the certificate and the host name."""

import json
import shutil
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest
import redis
import trustme

from config.environment import redis_url
from hazardtree.model.faults import InputError
from tests.support.outside import lacking
from tests.support.server import Server
from tests.support.waiting import wait_until

_TRY_EACH_CLIENT = """
import asyncio, json
from config.setup import set_up
set_up(None)
from channels.layers import get_channel_layer
from config.celery import app
from config.redis_client import client

def outcome(attempt):
    try:
        attempt()
    except Exception as error:
        return str(error)
    return "accepted"

print(json.dumps([outcome(each) for each in (
    lambda: client().ping(),
    lambda: asyncio.run(get_channel_layer().group_send("group", {})),
    lambda: app.send_task("work", ["short"]),
    lambda: app.connection_for_read().default_channel.client.ping(),
)]))
"""


@pytest.fixture(scope="module")
def tls(tmp_path_factory):
    """A Redis whose certificate is for the name localhost only."""
    if not shutil.which("redis-server"):
        lacking("redis-server is not installed.")
    folder, authority = tmp_path_factory.mktemp("tls"), trustme.CA()
    found = SimpleNamespace(ca=str(folder / "our ca.pem"), other_ca=str(folder / "other.pem"))
    authority.cert_pem.write_to_path(found.ca)
    trustme.CA().cert_pem.write_to_path(found.other_ca)
    authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(folder / "own.pem")
    with socket.create_server(("127.0.0.1", 0)) as free:
        found.port = free.getsockname()[1]
    flags = f"--port 0 --bind 127.0.0.1 --tls-port {found.port} --tls-auth-clients no --loglevel warning"
    flags += " --tls-cert-file own.pem --tls-key-file own.pem"
    with subprocess.Popen(["redis-server", *flags.split(), "--save", ""], cwd=folder) as process:

        def answers():
            try:
                url = f"rediss://localhost:{found.port}"
                return redis.Redis.from_url(url, ssl_ca_certs=found.ca).ping()
            except redis.ConnectionError:
                assert process.poll() is None
                return False

        try:
            wait_until(answers, "Redis")
            yield found
        finally:
            process.kill()


def server_for(folder, tls, host, ca):
    return Server(folder, {"REDIS_URL": f"rediss://{host}:{tls.port}/0", "HAZARDTREE_REDIS_CA": ca})


@pytest.mark.parametrize(
    ("host", "ca", "expected"),
    [
        ("localhost", "ca", "accepted"),
        ("localhost", "other_ca", "unable to get local issuer"),
        ("127.0.0.1", "ca", "mismatch"),
    ],
)
def test_every_client_verifies(tmp_path, tls, host, ca, expected):
    env = server_for(tmp_path, tls, host, getattr(tls, ca, "")).env
    outcomes = json.loads(subprocess.check_output([sys.executable, "-c", _TRY_EACH_CLIENT], env=env))
    assert [expected in each for each in outcomes] == [True] * 4, outcomes


def test_serve_says_why_it_does_not_trust_redis(tmp_path, tls):
    refused = server_for(tmp_path, tls, "127.0.0.1", tls.ca).command("serve", "--port", 0)
    assert refused.returncode == 2 and "mismatch" in refused.stderr and "host name" in refused.stderr


@pytest.mark.parametrize(
    "query",
    ["ssl_cert_reqs=none", "ssl_cert_reqs=optional", "ssl_check_hostname=False", "ssl_ca_certs=/absent"],
)
def test_an_address_cannot_weaken_the_check(monkeypatch, query):
    monkeypatch.setenv("REDIS_URL", f"rediss://:secret@localhost/0?{query}")
    with pytest.raises(InputError, match="REDIS_URL") as refusal:
        redis_url()
    assert "secret" not in str(refusal.value)
