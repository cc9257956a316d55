"""An OpenID provider on this machine, and an authenticator app that shares no code with the server's."""

import base64
import contextlib
import json
import re
import time
from urllib.parse import parse_qsl, urlsplit

import flask
import httpx
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from oidc_provider_mock import run_server_in_thread


def code_for(key, moment=None):
    """`key` is in base 32, as the server shows it."""
    app = TOTP(base64.b32decode(key.replace(" ", "")), 6, SHA1(), 30)
    return app.generate(time.time() if moment is None else moment).decode()


class Provider:
    """`changes` maps a path to a function that alters its JSON answers. `forms` has each path's last form."""

    def __init__(self, server):
        self.url = f"http://localhost:{server.server_port}"
        self.changes, self.forms = {}, {}
        self.http = httpx.Client(trust_env=False, timeout=60)
        server.app.after_request(self._alter)

    def _alter(self, response):
        self.forms[flask.request.path] = flask.request.form.to_dict()
        if change := self.changes.get(flask.request.path):
            response.set_data(json.dumps(change(response.get_json())))
        if response.mimetype == "text/html":
            # Its pages would have the browser fetch a style sheet from the internet.
            response.set_data(re.sub(rb"<link\b[^>]*>", b"", response.get_data()))
        return response

    @property
    def environment(self):
        names = {"ISSUER": self.url, "CLIENT_ID": "hazardtree", "CLIENT_SECRET": "for tests", "NAME": "Staff"}
        return {f"HAZARDTREE_SSO_{name}": value for name, value in names.items()}

    def add(self, subject, **claims):
        self.http.put(f"{self.url}/users/{subject}", json=claims).raise_for_status()

    def answer(self, url, subject):
        """The query with which it sends back a browser that has signed in as `subject`."""
        location = self.http.post(url, data={"sub": subject}).headers["Location"]
        return dict(parse_qsl(urlsplit(location).query))


@contextlib.contextmanager
def running_provider():
    with run_server_in_thread(require_nonce=True) as server:
        provider = Provider(server)
        with provider.http:
            yield provider
