from types import SimpleNamespace

import pytest

from tests.support.server import Server
from tests.support.valkey import Valkey


@pytest.fixture(scope="package")
def cluster(tmp_path_factory):
    """A server with four workers for long runs, a Valkey that tests may kill, and a quick heartbeat."""
    with Valkey() as valkey:
        env = {"REDIS_URL": valkey.url, "HAZARDTREE_HEARTBEAT": "1"}
        with (
            Server(tmp_path_factory.mktemp("cluster"), env, workers=4).migrated() as server,
            server.client("owner") as client,
        ):
            yield SimpleNamespace(server=server, valkey=valkey, client=client)
