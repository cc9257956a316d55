"""The links by which people join a project."""

import hashlib
import secrets
from datetime import timedelta
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import User
from accounts.payloads import NewAccount
from accounts.users import create_account
from api.errors import Refusal, invalid, not_found
from audit.acts import Act
from audit.log import record
from audit.reading import times_done
from outbox.letters import one_line
from outbox.mail import link, mail_is_set_up, queue_mail
from trees.access import lock_project, wait_for_writers
from trees.members import announce_members
from trees.models import ROLES, Invitation, Member, Project, Role

MAIL_TOPIC = "invitation"
MAILED_IN_A_DAY = 100


def valid_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(
        expires__gt=timezone.now(), project__deleted=None, author__is_active=True
    )


def is_open(invitation_id: int) -> bool:
    return valid_invitations().filter(pk=invitation_id).exists()


def delete_expired() -> None:
    """They may hold the address of someone who never came."""
    Invitation.objects.filter(expires__lte=timezone.now()).delete()


@transaction.atomic
def invite(user: User, project_id: UUID, role: Role, days: int, email: str = "") -> tuple[Invitation, str]:
    """The invitation, and its link without scheme and host, which cannot be read again."""
    project = lock_project(user, project_id, "owner")
    email = email.strip().lower()
    if email:
        _check_mailing(user, email)
    secret = secrets.token_urlsafe(32)
    expires = timezone.now() + timedelta(days=days)
    made = project.invitations.create(
        digest=_digest(secret), role=role, author=user, expires=expires, email=email
    )
    act = Act.INVITED_BY_MAIL if email else Act.INVITED
    record(act, user, project=project, detail=_described(made), personal=email)
    path = f"/invitation#{secret}"
    if email:
        _mail(project, made, path)
    return made, path


@transaction.atomic
def withdraw(user: User, project_id: UUID, invitation_id: int) -> None:
    project = lock_project(user, project_id, "owner")
    invitation = project.invitations.filter(pk=invitation_id).first()
    if invitation is None:
        raise not_found("invitation")
    record(Act.INVITATION_WITHDRAWN, user, project=project, detail=_described(invitation))
    invitation.delete()


def find_invitation(secret: str) -> Invitation:
    valid = valid_invitations().select_related("project", "author")
    if invitation := valid.filter(digest=_digest(secret)).first():
        return invitation
    raise Refusal(
        404,
        "bad-link",
        "This invitation is wrong, used or expired. Ask an owner of the project for a new one.",
    )


@transaction.atomic
def accept(user: User, secret: str) -> Member:
    """A member who has this role or a higher one already does not use the invitation up."""
    wait_for_writers(find_invitation(secret).project_id)
    invitation = find_invitation(secret)
    project = invitation.project
    member = project.members.filter(user=user).first() or Member(project=project, user=user)
    if member.pk is None or ROLES.index(member.role) < ROLES.index(invitation.role):
        member.role = invitation.role
        member.save()
        record(Act.JOINED, user, project=project, detail=_described(invitation))
        invitation.delete()
        announce_members(project)
    return member


@transaction.atomic
def register(account: NewAccount) -> Member:
    """Create an account for the holder of an invitation."""
    find_invitation(account.token)
    return accept(create_account(account.username, account.password, account.name), account.token)


def _check_mailing(user: User, email: str) -> None:
    if not mail_is_set_up():
        raise invalid("email", "This server sends no mail. Leave the address out, and hand the link over.")
    try:
        validate_email(email if email.isprintable() else "")
    except ValidationError:
        raise invalid("email", "Give one mail address, such as name@example.org.") from None
    if times_done(Act.INVITED_BY_MAIL, user, timezone.now() - timedelta(days=1)) >= MAILED_IN_A_DAY:
        message = (
            f"You have mailed {MAILED_IN_A_DAY} invitations within a day, which is the limit. "
            "Leave the address out, and hand the link over."
        )
        raise Refusal(429, "too-many-invitations", message)


def _mail(project: Project, invitation: Invitation, path: str) -> None:
    """The answer is the same whether or not the address has an account, and whether that wants mail."""
    headline = one_line(f"{invitation.author.display_name} invites you to “{project.name[:100]}”")
    body = (
        f"{headline} in Hazardtree, as {invitation.role}.\n\n{link(path)}\n\n"
        f"The link lets one person in, until {invitation.expires:%Y-%m-%d %H:%M} UTC. "
        "If you did not expect it, you need do nothing."
    )
    queue_mail(
        invitation.email,
        headline,
        body,
        user=User.objects.filter(email=invitation.email, email_verified=True).first(),
        expires=invitation.expires,
        about=(MAIL_TOPIC, invitation.pk),
    )


def _described(invitation: Invitation) -> str:
    return f"Invitation {invitation.pk}, as {invitation.role}"


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
