"""Every route of the API as each kind of caller. A route that is missing from `RULES` fails the test."""

import copy
import re

import msgspec
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import URLResolver, get_resolver

from accounts.links import first_account_path, reset_path
from accounts.models import User
from accounts.tokens import issue_token
from api.views import TypedView
from reviews.models import Reviewer
from tests.support.api import PASSWORD, SMALL_TREE, Caller, update
from tests.support.issued_files import picture
from tests.support.jobs import finished
from tests.support.reviews import review_values
from trees.models import Change, Comment, Project

CALLERS = ["anonymous", "outsider", "viewer", "reviewer", "editor", "owner"]
UPLOAD = object()

# For each operation, the least that a caller must be, and a valid request. "outsider" is anyone signed in.
RULES = {
    "get_health": ("anonymous", None),
    "get_session": ("anonymous", None),
    "sign_in": ("anonymous", {"username": "owner", "password": PASSWORD}),
    "create_first_account": ("anonymous", {"token": "{first}", "username": "first", "password": PASSWORD}),
    "reset_password": ("anonymous", {"token": "{reset}", "password": PASSWORD}),
    "preview_invitation": ("anonymous", {"token": "{invitation}"}),
    "register": ("anonymous", {"token": "{invitation}", "username": "new", "password": PASSWORD}),
    "abandon_sign_in": ("anonymous", None),
    "sign_in_with_code": ("anonymous", {"code": "0"}),
    "sign_in_by_link": ("anonymous", {"token": "x"}),
    "mail_reset_link": ("anonymous", {"account": "owner"}),
    "begin_sign_on": ("anonymous", {}),
    "finish_sign_on": ("anonymous", {"state": "x"}),
    "create_signed_on_account": ("anonymous", None),
    "register_signed_on": ("anonymous", {"token": "{invitation}"}),
    "offer_key": ("anonymous", {"password": PASSWORD}),
    "set_up_second_factor": ("anonymous", {"code": "0"}),
    "renew_recovery_codes": ("outsider", {"code": "0"}),
    "remove_second_factor": ("outsider", {"code": "0"}),
    "get_own_ways_in": ("outsider", None),
    "change_address": ("outsider", {"email": "", "password": PASSWORD}),
    "verify_address": ("outsider", {"token": "x"}),
    "begin_linking": ("outsider", {"password": PASSWORD}),
    "unlink_identity": ("outsider", {"password": PASSWORD}),
    "accept_invitation": ("outsider", {"token": "{invitation}"}),
    "sign_out": ("outsider", None),
    "update_account": ("outsider", {"name": "x"}),
    "change_password": ("outsider", {"current_password": PASSWORD, "password": PASSWORD}),
    "list_tokens": ("outsider", None),
    "create_token": ("outsider", {}),
    "revoke_token": ("outsider", None),
    "list_notices": ("outsider", None),
    "count_notices": ("outsider", None),
    "read_notices": ("outsider", {"up_to": 1}),
    "get_mail_state": ("outsider", None),
    "choose_mail": ("outsider", {"wanted": False}),
    "list_examples": ("outsider", None),
    "list_projects": ("outsider", None),
    "create_project": ("outsider", {"name": "x"}),
    "list_libraries": ("outsider", None),
    "create_library": ("outsider", {"name": "x"}),
    "search_entries": ("outsider", None),
    "list_waiting_changes": ("outsider", None),
    "download_template": ("outsider", None),
    "preview_import": ("outsider", UPLOAD),
    "import_project": ("outsider", UPLOAD),
    "get_work": ("admin", None),
    "cancel_any_run": ("admin", None),
    "get_storage": ("admin", None),
    "list_audit_entries": ("admin", None),
    "download_audit_log": ("admin", None),
    "get_outbox": ("admin", None),
    "send_test_mail": ("admin", None),
    "get_leaver": ("admin", None),
    "shut_leaver_out": ("admin", None),
    "hand_over": ("admin", {"to": 1}),
    "erase_leaver": ("admin", None),
    "list_deleted_projects": ("admin", None),
    "purge_project": ("admin", None),
    "list_users": ("admin", None),
    "update_user": ("admin", {"is_admin": True}),
    "create_reset_link": ("admin", None),
    "reset_second_factor": ("admin", None),
    "get_sign_in_rules": ("admin", None),
    "update_sign_in_rules": ("admin", {"second_factor": "nobody"}),
    "get_project": ("viewer", None),
    "list_problems": ("viewer", None),
    "list_changes": ("viewer", "?since=1"),
    "list_history": ("viewer", None),
    "compare_revisions": ("viewer", "?from=1"),
    "list_bearing_changes": ("viewer", "?from=1&to=2&tree=main"),
    "try_change": ("viewer", {"from": 1, "to": 2, "tree": "main", "change": 0}),
    "list_versions": ("viewer", None),
    "list_members": ("viewer", None),
    "list_threads": ("viewer", None),
    "export_project": ("viewer", None),
    "list_export_warnings": ("viewer", None),
    "preview_physics": ("viewer", None),
    "list_runs": ("viewer", None),
    "start_run": ("viewer", {}),
    "get_trend": ("viewer", None),
    "list_links": ("viewer", None),
    "start_what_if": ("viewer", {"models": {}}),
    "get_run": ("viewer", None),
    "get_report_state": ("viewer", None),
    "download_report": ("viewer", None),
    "download_word_report": ("viewer", None),
    "list_tables": ("viewer", None),
    "download_workbook": ("viewer", None),
    "download_table": ("viewer", None),
    "list_approvals": ("outsider", None),
    "get_approval": ("viewer", None),
    "list_reviews": ("viewer", None),
    "get_review": ("viewer", None),
    "download_issued_report": ("viewer", None),
    "download_issue": ("viewer", None),
    "download_review_draft": ("viewer", None),
    "download_review_for_word": ("viewer", None),
    "get_document_control": ("viewer", None),
    "create_decision": ("reviewer", {"decision": "request-changes"}),
    "comment_on_review": ("reviewer", {"text": "x"}),
    "accept_reservations": ("reviewer", {"reason": "x"}),
    "retry_review": ("reviewer", None),
    "create_review": ("editor", {"name": "x", "reviewers": ["checker"]}),
    "update_document_control": ("editor", {"company": "x"}),
    "set_logo": ("editor", UPLOAD),
    "remove_logo": ("editor", None),
    "withdraw_review": ("owner", None),
    "create_thread": ("reviewer", {"event": "A", "text": "x"}),
    "update_thread": ("reviewer", {"resolved": True}),
    "create_comment": ("reviewer", {"text": "x"}),
    "update_comment": ("reviewer", {"text": "x"}),
    "delete_comment": ("reviewer", None),
    "submit_change": ("editor", {"base_revision": 2, "operations": [update("A", label="x")]}),
    "undo_change": ("editor", None),
    "restore_revision": ("editor", {"revision": 1}),
    "preview_project_import": ("editor", UPLOAD),
    "import_into_project": ("editor", UPLOAD),
    "follow_entries": ("editor", {"entries": []}),
    "check_formula": ("editor", {"formula": "1"}),
    "draft_safety_function": (
        "editor",
        {"name": "x", "demand": "high", "subsystems": [{"stage": "logic", "undetected_rate": 1e-8}]},
    ),
    "create_version": ("editor", {"name": "x"}),
    "delete_version": ("editor", None),
    "update_run": ("editor", {"kept": True}),
    "cancel_run": ("editor", None),
    "delete_project": ("owner", None),
    "undelete_project": ("owner", None),
    "update_member": ("owner", {"role": "editor"}),
    "remove_member": ("owner", None),
    "list_invitations": ("owner", None),
    "create_invitation": ("owner", {"role": "viewer"}),
    "revoke_invitation": ("owner", None),
}
# These need a sign-in under way, a provider or a mail server, and have tests of their own. Here, a caller
# who may use one gets as far as this refusal.
NEEDS_MORE = {
    "sign_in_with_code": {"nobody-waits"},
    "sign_in_by_link": {"bad-link"},
    "mail_reset_link": {"no-mail"},
    "begin_sign_on": {"no-sign-on"},
    "finish_sign_on": {"no-sign-on"},
    "create_signed_on_account": {"nobody-waits"},
    "register_signed_on": {"nobody-waits"},
    "offer_key": {"nobody-waits"},
    "set_up_second_factor": {"nobody-waits", "no-key"},
    "renew_recovery_codes": {"no-second-factor"},
    "remove_second_factor": {"no-second-factor"},
    "verify_address": {"bad-link"},
    "begin_linking": {"no-sign-on"},
}
UNTYPED = {"api/v1/schema/", "api/v1/docs/", "^api/"}


def routes(patterns=None, prefix=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + str(each.pattern)
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, path)
        elif "api/" in path:
            yield path, getattr(each.callback, "cls", object)


def operations():
    return [
        (endpoint.function.__name__, method.upper(), path.removeprefix("api/v1/"))
        for path, view in routes()
        if issubclass(view, TypedView)
        for method, endpoint in view.endpoints.items()
    ]


def test_each_route_has_a_rule():
    assert sorted(name for name, _, _ in operations()) == sorted(RULES)
    assert {path for path, view in routes() if not issubclass(view, TypedView)} == UNTYPED


@pytest.fixture
def values(me, project):
    """What the paths and bodies refer to."""
    other = Caller("other").user
    project.members.create(user=other, role="viewer")
    me.edit(update("B", label="Valve", enabler=True))
    thread = me.post("threads/", {"event": "A", "text": "Why?"}).json()
    invitation = me.post("invitations/", {"role": "viewer"}).json()
    run = finished(me)
    return {
        **review_values(me, project),
        "project_id": project.pk,
        "revision": 2,
        "user_id": other.pk,
        "thread_id": thread["id"],
        "comment_id": thread["comments"][0]["id"],
        "invitation_id": invitation["id"],
        "version_id": me.post("versions/", {"name": "Draft"}).json()["id"],
        "run_id": run["id"],
        "name": me.caller.get(f"runs/{run['id']}/tables/").json()[0],
        "invitation": invitation["path"].partition("#")[2],
        "first": first_account_path().partition("#")[2],
        "reset": reset_path(other).partition("#")[2],
    }


def status_of(caller, name, method, path, values):
    """Makes the request, and then takes all its effects back."""
    given = RULES[name][1]
    if name.startswith("download_issue"):
        values = values | {"review_id": values["issued_id"]}
    if name == "accept_reservations":
        given = given | {"reservations": values["reservations"]}
    path = re.sub(r"<\w+:(\w+)>", lambda match: str(values[match[1]]), path)
    cookies = copy.deepcopy(caller.client.cookies)
    with transaction.atomic():
        if name == "undelete_project":
            Project.objects.update(deleted="2020-01-01T00:00Z")
        if given is UPLOAD:
            file = SimpleUploadedFile(
                "model.json", msgspec.json.encode({"format": "hazardtree/1", **SMALL_TREE})
            )
            file = SimpleUploadedFile("logo.png", picture()) if name == "set_logo" else file
            response = caller.client.post(f"/api/v1/{path}", {"file": file})
        elif isinstance(given, dict):
            body = {
                key: each.format(**values) if isinstance(each, str) else each for key, each in given.items()
            }
            response = caller.call(method, path, body)
        else:
            response = caller.call(method, path + (given or ""))
        transaction.set_rollback(True)
    caller.client.cookies = cookies
    if name in NEEDS_MORE and response.json().get("code") in NEEDS_MORE[name]:
        return "allowed"
    # No worker runs here, which the health check rightly reports.
    return (
        "allowed"
        if response.status_code < 300 or (name, response.status_code) == ("get_health", 503)
        else response.status_code
    )


def expected_status(kind, least):
    if least != "admin" and CALLERS.index(kind) >= CALLERS.index(least):
        return "allowed"
    if kind == "anonymous":
        return 401
    return 404 if kind == "outsider" and least != "admin" else 403


@pytest.mark.parametrize("kind", CALLERS)
def test_every_route(kind, values, request):
    caller = request.getfixturevalue(kind)
    author = caller.user or User.objects.get(username="owner")
    # The change and the comment are the caller's own, so that only the role can stand in the way.
    Change.objects.update(author=author)
    Comment.objects.update(author=author)
    Reviewer.objects.update(user=author)
    values["token_id"] = issue_token(author, "")[0].handle
    found = {name: status_of(caller, name, method, path, values) for name, method, path in operations()}
    assert found == {name: expected_status(kind, least) for name, (least, _) in RULES.items()}
