"""An empty database on the PostgreSQL server of `DATABASE_URL`, and a whole server that a test may kill."""

import os
import shutil
import signal
import subprocess
import tempfile
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote, urlsplit

import psycopg

from tests.support.outside import lacking
from tests.support.process_tree import descendants, living
from tests.support.waiting import wait_until


@contextmanager
def scratch_database(server_url=None):
    server_url = server_url or os.environ["DATABASE_URL"]
    name = f"hazardtree_scratch_{uuid.uuid4().hex[:12]}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class PostgreSQL:
    """It listens only on a socket in a folder of its own."""

    def __init__(self):
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if not found:
            lacking("PostgreSQL's initdb is not installed.")
        self._programs = Path(found).resolve().parent
        self.folder = Path(tempfile.mkdtemp(prefix="hazardtree-", dir="/tmp"))
        self.url = f"postgresql://postgres@{quote(str(self.folder), safe='')}/postgres"
        self._options = {"cwd": self.folder, "stdout": subprocess.DEVNULL}
        if os.getuid() == 0:  # PostgreSQL refuses to run as root.
            shutil.chown(self.folder, "postgres")
            self._options["user"] = "postgres"

    def start(self):
        flags = ["-D", "data", "-k", self.folder, "-c", "listen_addresses="]
        with (self.folder / "log").open("a") as log:
            self.process = subprocess.Popen(
                [self._programs / "postgres", *flags], stderr=log, **self._options
            )
        wait_until(self._answers, "PostgreSQL")

    def stop(self):
        """As for a restart: it ends all sessions, and says so to each."""
        self.process.send_signal(signal.SIGINT)
        self.process.wait()

    def kill(self):
        self.process.send_signal(signal.SIGSTOP)  # So that it starts no further process.
        children = descendants(self.process.pid)
        for child in children:
            with suppress(ProcessLookupError):
                os.kill(child, signal.SIGKILL)
        self.process.kill()
        self.process.wait()
        wait_until(lambda: not children.keys() & living().keys(), "the end of PostgreSQL")

    def _answers(self):
        assert self.process.poll() is None, (self.folder / "log").read_text()[-2000:]
        try:
            psycopg.connect(self.url).close()
        except psycopg.OperationalError:
            return False
        return True

    def __enter__(self):
        flags = ["-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
        subprocess.run([self._programs / "initdb", *flags], check=True, **self._options)
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self.folder)
