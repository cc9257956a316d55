"""Who is in a project, and the links by which people join."""

import hashlib
import secrets
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from accounts.payloads import NewAccount
from accounts.users import create_account
from api.errors import Refusal, not_found
from trees.access import lock_project, wait_for_writers
from trees.live.broadcast import announce, announce_state
from trees.models import ROLES, Invitation, Member, Project, Role


@transaction.atomic
def set_role(user: User, project_id: UUID, user_id: int, role: Role) -> Member:
    project = lock_project(user, project_id, "owner")
    member = _member(project, user_id)
    if role != "owner":
        _step_down(project, member)
    member.role = role
    member.save()
    _announce(project)
    return member


@transaction.atomic
def remove(user: User, project_id: UUID, user_id: int) -> None:
    """Anyone may leave. Removing another member takes an owner."""
    project = lock_project(user, project_id, "viewer" if user_id == user.pk else "owner")
    member = _member(project, user_id)
    _step_down(project, member)
    member.delete()
    _announce(project)


@transaction.atomic
def invite(user: User, project_id: UUID, role: Role, days: int) -> tuple[Invitation, str]:
    """The invitation, and its secret, which cannot be read again."""
    project = lock_project(user, project_id, "owner")
    secret = secrets.token_urlsafe(32)
    expires = timezone.now() + timedelta(days=days)
    return project.invitations.create(digest=_digest(secret), role=role, author=user, expires=expires), secret


def find_invitation(secret: str) -> Invitation:
    valid = Invitation.objects.filter(
        expires__gt=timezone.now(), project__deleted=None, author__is_active=True
    )
    if invitation := valid.select_related("project", "author").filter(digest=_digest(secret)).first():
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
        invitation.delete()
        _announce(project)
    return member


@transaction.atomic
def register(account: NewAccount) -> Member:
    """Create an account for the holder of an invitation."""
    find_invitation(account.token)
    return accept(create_account(account.username, account.password, account.name), account.token)


def _member(project: Project, user_id: int) -> Member:
    if member := project.members.select_related("user").filter(user_id=user_id).first():
        return member
    raise not_found("member")


def _step_down(project: Project, member: Member) -> None:
    if member.role != "owner":
        return
    if not project.members.filter(role="owner").exclude(pk=member.pk).exists():
        raise Refusal(409, "last-owner", "A project needs an owner. Make someone else an owner first.")
    # Otherwise a former owner could come back through a link of their own.
    project.invitations.filter(author=member.user).delete()


def _announce(project: Project) -> None:
    announce_state(project)
    announce(project, "members")


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
