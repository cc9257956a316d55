"""People who call the API of the Django that runs in the test's own process."""

import msgspec
from django.conf import settings
from django.test import Client

from accounts.models import User
from hazardtree.model.project import Model
from tests.support.models import leaf_as_json as leaf

PASSWORD = "a long test phrase"


def probability(value):
    return {"model": {"type": "probability", "value": value}}


def update(event, **fields):
    return {"op": "update", "event": event, "set": fields}


def create(event, **fields):
    return {"op": "create", "event": event, "set": fields}


def delete(event):
    return {"op": "delete", "event": event}


def rename(event, to):
    return {"op": "rename", "event": event, "to": to}


def link(gate, event, **more):
    return {"op": "link", "event": gate, "input": event, **more}


def unlink(gate, event):
    return {"op": "unlink", "event": gate, "input": event}


SMALL_TREE = {
    "name": "Pump station",
    "trees": [{"id": "main", "name": "Flooding", "top": "TOP"}],
    "events": [
        {"id": "TOP", "gate": "and", "inputs": ["G1", "G2"]},
        {"id": "G1", "gate": "or", "inputs": ["A", "B"]},
        {"id": "G2", "gate": "or", "inputs": ["C"]},
        leaf("A", 0.1, label="Pump fails"),
        leaf("B", 0.2),
        leaf("C", 0.5),
    ],
}
"""Its top probability is (1 − 0.9 · 0.8) · 0.5 = 0.14."""


def as_model(content):
    return msgspec.convert(content, Model)


class Caller:
    """Paths are relative to /api/v1/. Without a name the caller is anonymous."""

    def __init__(self, username=None, *, csrf=False, **fields):
        self.client = Client(enforce_csrf_checks=csrf, headers={"host": "localhost"})
        self.user = username and User.objects.create_user(username, PASSWORD, **fields)
        if self.user:
            self.client.force_login(self.user, settings.SESSION_BACKEND)

    def call(self, method, path, body=None, **headers):
        data = body if isinstance(body, bytes) else b"" if body is None else msgspec.json.encode(body)
        return self.client.generic(method, f"/api/v1/{path}", data, "application/json", headers=headers)

    def get(self, path, **headers):
        return self.call("GET", path, **headers)

    def post(self, path, body=None, **headers):
        return self.call("POST", path, body, **headers)

    def patch(self, path, body):
        return self.call("PATCH", path, body)

    def delete(self, path):
        return self.call("DELETE", path)

    def sign_in(self, username, password=PASSWORD):
        return self.post("session/", {"username": username, "password": password})


class Seat:
    """One caller at one project."""

    def __init__(self, caller, project):
        self.caller, self.root = caller, f"projects/{project.pk}/"

    def get(self, path=""):
        response = self.caller.get(self.root + path)
        assert response.status_code == 200, response.content
        return response.json()

    def post(self, path, body=None):
        return self.caller.post(self.root + path, body)

    def patch(self, path, body):
        return self.caller.patch(self.root + path, body)

    def delete(self, path=""):
        return self.caller.delete(self.root + path)

    @property
    def revision(self):
        return self.get("history/?limit=1")["entries"][0]["revision"]

    @property
    def model(self):
        return self.get()["model"]

    def event(self, name):
        return next((event for event in self.model["events"] if event["id"] == name), None)

    def send(self, *operations, base=None, **more):
        return self.post(
            "changes/", {"base_revision": base or self.revision, "operations": operations, **more}
        )

    def edit(self, *operations, **more):
        """A change that must succeed."""
        response = self.send(*operations, **more)
        assert response.status_code == 201, response.json()
        return response.json()

    def undo(self, change, **body):
        return self.post(f"changes/{change['revision']}/undo/", body)
