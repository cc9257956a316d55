"""A mail server on loopback, which can be stopped, made to hang and made to refuse."""

import asyncio
import socket
import threading
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from tests.support.server import Server


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class MailServer:
    """`refusals` maps an address to the answer that it gets. While `answers` is clear, the server hangs."""

    def __init__(self, **options):
        self.port = _free_port()
        self.options, self.envelopes, self.refusals = options, [], {}
        self.answers, self.is_asked = threading.Event(), threading.Event()
        self.answers.set()
        self._running = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.answers.set()
        self.stop()

    def start(self):
        self._running = Controller(
            self, "127.0.0.1", self.port, ready_timeout=60, server_hostname="localhost", **self.options
        )
        self._running.start()

    def stop(self):
        if self._running:
            self._running.stop()
        self._running = None

    @property
    def environment(self):
        return {
            "HAZARDTREE_MAIL_URL": f"smtp://127.0.0.1:{self.port}",
            "HAZARDTREE_MAIL_FROM": "Hazardtree <hazardtree@example.org>",
            "HAZARDTREE_URL": "https://trees.example.org",
        }

    def hazardtree(self, folder, env=None, **options):
        """A server that sends its mail here. It must know its own address before it starts."""
        server = Server(folder, self.environment | (env or {}), **options).migrated()
        server.port = _free_port()
        server.env["HAZARDTREE_URL"] = server.url
        return server

    @property
    def messages(self):
        return [message_from_bytes(each.content, policy=policy.default) for each in self.envelopes]

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.is_asked.set()
        await asyncio.to_thread(self.answers.wait)
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.envelopes.append(envelope)
        return "250 OK"
