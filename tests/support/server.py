"""A real server, started with `hazardtree serve`, for browser tests, process tests and benchmarks."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import httpx

from config.folders import valkey_socket
from tests.support.empty_database import empty_database
from tests.support.process_tree import descendants, living
from tests.support.waiting import wait_until

HAZARDTREE = str(Path(sys.executable).with_name("hazardtree"))

# A first start compiles the engine's kernels.
_START_SECONDS = 400
_ADD_USER = """
import sys
from config.setup import set_up
set_up(None)
from accounts.models import User
name, password = sys.argv[1:]
user = User.objects.filter(username=name).first() or User.objects.create_user(name)
user.set_password(password)
user.save()
"""


class Server:
    """Keeps its data and its log in `folder`. It uses SQLite and its own Valkey unless `env` names others.

    `only` and `workers` are the flags of those names. A server can be started again, on the same port.
    """

    def __init__(self, folder, env=None, workers=2, only=None, data_dir=None, program=HAZARDTREE):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.data_dir = Path(data_dir or self.folder / "data")
        self.program, self.workers, self.only = str(program), workers, only
        inherited = {
            name: value
            for name, value in os.environ.items()
            if name not in ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE", "HAZARDTREE_URL")
        }
        self.env = {**inherited, "HAZARDTREE_DATA_DIR": str(self.data_dir), **(env or {})}
        self.port = 0
        self.process = self.first_link = None
        self._log = self.folder / "server.log"
        self._tokens = {}

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def migrated(self):
        """For a server on SQLite whose first start is not what is tested."""
        self.data_dir.mkdir(mode=0o700)
        shutil.copy(empty_database(), self.data_dir)
        return self

    def start(self, healthy=True):
        flags = ["--port", str(self.port), "--data-dir", str(self.data_dir), "--workers", str(self.workers)]
        flags += ["--only", self.only] if self.only else []
        with self._log.open("a") as log:
            earlier = log.tell()
            self.process = subprocess.Popen(
                [self.program, "serve", *flags], stdout=log, stderr=log, env=self.env, cwd=self.folder
            )
        try:
            self._wait(lambda: b" running" in self._log.read_bytes()[earlier:], "the greeting")
            if self.only != "workers":
                greeting = self._log.read_bytes()[earlier:].decode()
                self.port = int(re.search(r"running at http://127.0.0.1:(\d+)", greeting)[1])
                link = re.search(r"^ +(http\S+)$", greeting, re.MULTILINE)
                self.first_link = link and link[1]
                if healthy and not self.only:
                    self.wait_until_healthy()
        except BaseException:
            self.stop()
            raise
        return self

    def wait_until_healthy(self):
        with httpx.Client(trust_env=False, timeout=60) as client:
            self._wait(lambda: client.get(f"{self.url}/api/v1/health/").status_code == 200, "health")

    def _wait(self, condition, what):
        deaths = self.log().count("is started again")

        def check():
            assert self.log().count("is started again") < deaths + 3, (
                f"A part keeps dying:\n{self.log()[-5000:]}"
            )
            assert self.process.poll() is None, f"The server has ended:\n{self.log()[-5000:]}"
            return condition()

        wait_until(check, f"{what}; see {self._log}", _START_SECONDS, pause=0.2)

    def stop(self):
        if self.process and self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(60)
            finally:
                self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *error):
        """Celery takes seconds to stop in good order. A test of that calls `stop`."""
        if self.process.poll() is None:
            parts = descendants(self.process.pid)
            self.kill()
            wait_until(lambda: not parts.keys() & living().keys(), "the end of the server's processes")
            shutil.rmtree(valkey_socket(self.data_dir.resolve()).parent, ignore_errors=True)

    def log(self):
        return self._log.read_text(errors="replace")

    def records(self, **fields):
        """The structured lines of the log that have these fields."""
        lines = [json.loads(line) for line in self.log().split("\n")[:-1] if line.startswith('{"time"')]
        return [line for line in lines if fields.items() <= line.items()]

    def command(self, *arguments):
        """Run another `hazardtree` command on this server's data."""
        command = [self.program, *map(str, arguments), "--data-dir", str(self.data_dir)]
        return subprocess.run(command, env=self.env, cwd=self.folder, capture_output=True, text=True)

    def token(self, name):
        """An API token. The user is created if need be."""
        if name not in self._tokens:
            done = self.command("token", name)
            assert done.returncode == 0, done.stderr
            self._tokens[name] = done.stdout.strip()
        return self._tokens[name]

    def add_user(self, name, password):
        command = [Path(self.program).with_name("python"), "-c", _ADD_USER, name, password]
        subprocess.run(command, env=self.env, cwd=self.folder, check=True)

    def client(self, name, token=None):
        headers = {"Authorization": f"Token {token or self.token(name)}"}
        return httpx.Client(base_url=f"{self.url}/api/v1/", headers=headers, timeout=120, trust_env=False)
