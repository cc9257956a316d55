"""Loaded by Schemathesis for `every_route`. It lets the caller back in, who would soon lock itself out."""

import random
from collections.abc import Mapping
from datetime import timedelta
from typing import Any
from urllib.parse import parse_qsl

import schemathesis
from django.conf import settings
from django.db.models.functions import Now
from django.test import Client

from benchmarks.every_route import CALLER
from config.setup import set_up

set_up(None)

from accounts.models import Policy, User  # noqa: E402
from analysis.models import ACTIVE, Run, Status  # noqa: E402
from tests.server.test_access import RULES  # noqa: E402
from trees.models import Project  # noqa: E402

_CSRF = "c" * 32
_dice = random.Random(0)
_user = User.objects.get(username=CALLER)
_projects = list(Project.objects.all())
_cookies = {settings.CSRF_COOKIE_NAME: _CSRF}


def _sign_in() -> None:
    _user.is_admin = True
    _user.save()
    Policy.objects.all().delete()
    browser = Client()
    browser.force_login(_user, settings.SESSION_BACKEND)
    _cookies[settings.SESSION_COOKIE_NAME] = browser.cookies[settings.SESSION_COOKIE_NAME].value


@schemathesis.hook
def before_call(context: Any, case: Any, kwargs: Any) -> None:
    case.cookies = dict(_cookies)
    case.headers["X-CSRFToken"] = _CSRF
    # A request that is random throughout seldom gets far. So half are valid ones with one random field.
    _, valid = RULES[case.operation.definition.raw["operationId"]]
    if _dice.random() < 0.5:
        if isinstance(valid, dict) and isinstance(case.body, dict):
            case.body = valid | _one_of(case.body)
        elif isinstance(valid, str) and valid.startswith("?"):
            case.query = dict(parse_qsl(valid[1:])) | _one_of(case.query or {})


def _one_of(fields: Mapping[str, Any]) -> dict[str, Any]:
    return dict(_dice.sample(list(fields.items()), min(len(fields), 1)))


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
