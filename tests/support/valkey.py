"""A Valkey server that a test may stop, empty and start again."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import redis

from config.valkey import valkey_command
from tests.support.waiting import wait_until


class Valkey:
    def __init__(self, socket=None):
        self.socket = socket or Path(tempfile.mkdtemp(prefix="hazardtree-", dir="/tmp")) / "valkey.sock"
        self.url = f"unix://{self.socket}"

    def start(self):
        self.process = subprocess.Popen(valkey_command(self.socket))
        wait_until(self._answers, "Valkey")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        try:
            with redis.Redis.from_url(self.url) as client:
                return client.ping()
        except redis.ConnectionError:
            return False

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()
        shutil.rmtree(self.socket.parent)
