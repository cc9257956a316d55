"""Loaded by Schemathesis for `every_route`. It lets the caller back in, who would soon lock itself out."""

import json
import random
from collections.abc import Mapping
from datetime import timedelta
from typing import Any
from urllib.parse import parse_qsl
from uuid import uuid4

import schemathesis
from django.conf import settings
from django.db.models.functions import Now
from django.test import Client
from schemathesis.core import NOT_SET

from benchmarks.every_route import CALLER
from config.setup import set_up

set_up(None)

from accounts.links import reset_path  # noqa: E402
from accounts.models import Policy, User  # noqa: E402
from analysis.models import ACTIVE, Run, Status  # noqa: E402
from tests.server.test_access import RULES, UPLOAD  # noqa: E402
from tests.support.api import PASSWORD, SMALL_TREE, as_model  # noqa: E402
from tests.support.issued_files import picture  # noqa: E402
from tests.support.run_models import COOLING  # noqa: E402
from trees.models import Change, Project  # noqa: E402
from trees.projects import create_project  # noqa: E402

_CSRF = "c" * 32
_dice = random.Random(0)
_user = User.objects.get(username=CALLER)
_projects = list(Project.objects.all())
_commented = Project.objects.filter(threads__isnull=False).values_list("pk", flat=True)[0]
_browser = Client(headers={"host": "localhost"})
_MODEL_FILE = json.dumps(COOLING).encode()
_user.set_password(PASSWORD)
_cookies = {settings.CSRF_COOKIE_NAME: _CSRF}


def _sign_in() -> None:
    _user.is_admin = True
    _user.save()
    Policy.objects.all().delete()
    _browser.force_login(_user, settings.SESSION_BACKEND)
    _cookies[settings.SESSION_COOKIE_NAME] = _browser.cookies[settings.SESSION_COOKIE_NAME].value


@schemathesis.hook
def before_call(context: Any, case: Any, kwargs: Any) -> None:
    case.cookies = dict(_cookies)
    case.headers["X-CSRFToken"] = _CSRF
    # A request that is random throughout seldom gets far. So half are valid ones, or have one random field.
    if _dice.random() < 0.5:
        _make_valid(case, case.operation.definition.raw["operationId"], kwargs)


def _make_valid(case: Any, name: str, sending: Any) -> None:
    _, valid = RULES[name]
    if valid is UPLOAD and isinstance(case.body, dict):
        file = ("logo.png", picture()) if name == "set_logo" else ("model.json", _MODEL_FILE)
        case.body, sending["files"] = NOT_SET, {"file": file}
        case.media_type = None
    elif isinstance(valid, dict) and isinstance(case.body, dict):
        case.body = _from_here(valid) | _one_of(case.body)
    elif isinstance(valid, str) and valid.startswith("?"):
        case.query = _from_here(dict(parse_qsl(valid[1:]))) | _one_of(case.query or {})
    if {"thread_id", "comment_id"} & case.path_parameters.keys():
        case.path_parameters["project_id"] = str(_commented)
    elif name in ("undelete_project", "purge_project"):
        spare = create_project(_user, as_model(SMALL_TREE))
        Project.objects.filter(pk=spare.pk).update(deleted=Now())
        case.path_parameters = {"project_id": str(spare.pk)}
    elif name == "undo_change" and (last := Change.objects.filter(author=_user, revision__gt=1).last()):
        case.path_parameters = {"project_id": str(last.project_id), "revision": last.revision}


def _from_here(fields: Mapping[str, Any]) -> dict[str, Any]:
    """`RULES` names the people, the tree and the links of its own tests."""

    def here(value: Any) -> Any:
        if value == "{reset}":
            return reset_path(User.objects.create_user(uuid4().hex)).partition("#")[2]
        if value == "{invitation}":
            path = f"/api/v1/projects/{_projects[0].pk}/invitations/"
            made = _browser.post(path, {"role": "viewer"}, "application/json")
            return made.json().get("path", "").partition("#")[2]
        return {"main": "cooling", "['checker']": ["colleague"]}.get(str(value), value)

    filled = {name: here(value) for name, value in fields.items()}
    return filled | ({"username": CALLER} if filled.get("username") == "owner" else {})


def _one_of(fields: Mapping[str, Any]) -> dict[str, Any]:
    return dict(_dice.sample(list(fields.items()), min(len(fields), _dice.choice((0, 1, 1)))))


@schemathesis.hook
def after_call(context: Any, case: Any, response: Any) -> None:
    if case.method.upper() == "GET" or response.status_code >= 300:
        return
    if "project_id" not in case.path:
        _sign_in()
    for project in _projects:
        if Project.objects.filter(pk=project.pk).update(deleted=None):
            project.members.update_or_create(user=_user, defaults={"role": "owner"})
    # A random number of trials can take days.
    Run.objects.filter(status__in=ACTIVE, created__lt=Now() - timedelta(seconds=5)).update(
        status=Status.CANCELLED
    )


_sign_in()
