"""Erasing a leaver's personal details everywhere but in issued reports.

Most rows point at the account and read its name from there. This finds the places that hold a copy.
"""

from typing import Any

from django.db import transaction
from django.db.models import Q

from accounts import leavers as accounts
from accounts.models import User
from administration.people.leavers import memberships, require_shut_out
from analysis.models import Report, Run
from api.errors import Refusal
from audit.erasure import erase_traces
from hazardtree.model.messages import quoted
from inbox.mentions import find_mentions
from inbox.models import Notice
from inbox.telling import MAIL_TOPIC
from outbox.mail import drop_mail_to
from outbox.models import Mail
from reviews.models import Printing, Review, Step
from trees.access import wait_for_writers
from trees.members import other_owners, take_out
from trees.models import Comment, Invitation

_WITH_MENTIONS: tuple[tuple[Any, str], ...] = (
    (Comment, "text"),
    (Review, "description"),
    (Step, "text"),
    (Notice, "excerpt"),
)


@transaction.atomic
def erase(admin: User, user: User) -> None:
    require_shut_out(user)
    _leave_projects(admin, user)
    usernames = set(User.objects.values_list("username", flat=True))
    username, email = user.username, user.email
    accounts.erase(admin, user)
    # Anyone can type in a colleague's address, and what was sent there is the colleague's.
    if User.objects.filter(email=email, email_verified=True).exists():
        email = ""

    erase_traces(user, email)
    _drop_mail(user, username, email)
    Notice.objects.filter(user=user).delete()
    if email:
        Invitation.objects.filter(email=email).delete()
    _replace_mentions(username, usernames, user.display_name)
    _unname_cancelled_runs()
    # These print names, and are made again when someone asks.
    Report.objects.filter(author=user).delete()
    Printing.objects.exclude(form="issue").delete()


def _leave_projects(admin: User, user: User) -> None:
    for project_id in memberships(user).values_list("project_id", flat=True):
        wait_for_writers(project_id)
    members = list(memberships(user))
    if alone := [each.project.name for each in members if each.role == "owner" and not other_owners(each)]:
        raise Refusal(409, "last-owner", f"These have no other owner. Hand them over first: {quoted(alone)}.")
    for member in members:
        take_out(admin, member.project, member)


def _drop_mail(user: User, username: str, email: str) -> None:
    """Waiting mail to them, and that which names them."""
    drop_mail_to(user, email)
    naming = Notice.objects.filter(Q(actor=user) | Q(excerpt__icontains=f"@{username}"))
    Mail.objects.filter(topic=MAIL_TOPIC, number__in=naming.values("pk")).delete()


def _replace_mentions(username: str, usernames: set[str], stand_in: str) -> None:
    for model, field in _WITH_MENTIONS:
        for key, text in model.objects.filter(**{f"{field}__contains": "@"}).values_list("pk", field):
            places = [(start, end) for name, start, end in find_mentions(text, usernames) if name == username]
            changed = text
            for start, end in reversed(places):
                changed = changed[:start] + stand_in + changed[end:]
            if places:
                model.objects.filter(pk=key, **{field: text}).update(**{field: changed})


def _unname_cancelled_runs() -> None:
    """Such a run has only the name that its canceller had then, so all go that are nobody's now."""
    named = Run.objects.filter(error__message__startswith="Cancelled by ")
    known = {f"Cancelled by {each.display_name}." for each in User.objects.all()}
    for key, error in named.values_list("pk", "error"):
        if error and error["message"] not in known:
            Run.objects.filter(pk=key).update(error={**error, "message": "Cancelled."})
