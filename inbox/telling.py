"""Telling members something: in their inboxes, and by mail where that is set up."""

from collections.abc import Iterable

from django.db import transaction

from accounts.models import User
from hazardtree.model.messages import shortened
from inbox.models import Notice, NoticeKind
from outbox.letters import one_line
from outbox.mail import link, mail_is_set_up, queue_mail
from trees.models import Project

MAIL_TOPIC = "notice"

_LONGEST_DEED = 300
_LONGEST_EXCERPT = 500


@transaction.atomic(savepoint=False)
def tell(
    users: Iterable[User],
    kind: NoticeKind,
    *,
    actor: User,
    project: Project,
    deed: str,
    page: str = "",
    text: str = "",
    source: str = "",
) -> None:
    """Call this in the deed's own transaction, under the project's lock.

    `deed` follows the actor's name, as in "asked you to review “Issue 2”". `text` is what they wrote.
    Only members are told, never the actor, and each only once of one `source`.
    """
    members = project.members.filter(user__in={user.pk for user in users} - {actor.pk}, user__is_active=True)
    if source:
        members = members.exclude(user__in=Notice.objects.filter(source=source).values("user"))
    for member in members.select_related("user"):
        notice = Notice.objects.create(
            user=member.user,
            project=project,
            actor=actor,
            kind=kind,
            deed=shortened(deed, _LONGEST_DEED),
            excerpt=shortened(text, _LONGEST_EXCERPT),
            page=page,
            source=source,
        )
        if mail_is_set_up():
            _mail(notice)


def reword(source: str, text: str) -> None:
    """What an author has taken out of a text must not live on in inboxes."""
    Notice.objects.filter(source=source).update(excerpt=shortened(text, _LONGEST_EXCERPT))


def retract(source: str) -> None:
    Notice.objects.filter(source=source).delete()


def _mail(notice: Notice) -> None:
    headline = f"{notice.actor.display_name} {notice.deed}"
    paragraphs = [
        one_line(f"{headline}, in “{shortened(notice.project.name, _LONGEST_DEED)}”."),
        "\n".join(f"> {line}" for line in notice.excerpt.splitlines()),
        link(notice.path),
        f"-- \nYou can turn these mails off at {link('/inbox')}",
    ]
    body = "\n\n".join(filter(None, paragraphs))
    subject = f"{shortened(notice.project.name, 60)}: {headline}"
    queue_mail(notice.user.verified_email, subject, body, user=notice.user, about=(MAIL_TOPIC, notice.pk))
