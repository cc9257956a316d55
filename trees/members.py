"""Who is in a project, and in which role."""

from uuid import UUID

from django.db import transaction

from accounts.models import User
from api.errors import Refusal, not_found
from audit.acts import Act
from audit.log import record
from trees.access import lock_project
from trees.live.broadcast import announce, announce_state
from trees.models import Member, Project, Role


@transaction.atomic
def set_role(user: User, project_id: UUID, user_id: int, role: Role) -> Member:
    project = lock_project(user, project_id, "owner")
    member = _member(project, user_id)
    if role == member.role:
        return member
    _step_down(project, member)
    detail = f"From {member.role} to {role}"
    record(Act.ROLE_CHANGED, user, person=member.user, project=project, detail=detail)
    member.role = role
    member.save()
    announce_members(project)
    return member


@transaction.atomic
def remove(user: User, project_id: UUID, user_id: int) -> None:
    """Anyone may leave. Removing another member takes an owner."""
    project = lock_project(user, project_id, "viewer" if user_id == user.pk else "owner")
    member = _member(project, user_id)
    _step_down(project, member)
    take_out(user, project, member)


def take_out(actor: User, project: Project, member: Member) -> None:
    """The caller holds the project's lock, and has seen to it that an owner remains."""
    record(Act.MEMBER_REMOVED, actor, person=member.user, project=project, detail=f"Was {member.role}")
    member.delete()
    announce_members(project)


def other_owners(member: Member) -> list[User]:
    """One who is shut out cannot look after a project, and does not count."""
    owners = Member.objects.filter(project=member.project_id, role="owner", user__is_active=True)
    return [each.user for each in owners.exclude(pk=member.pk).select_related("user").order_by("pk")]


def announce_members(project: Project) -> None:
    announce_state(project)
    announce(project, "members")


def _member(project: Project, user_id: int) -> Member:
    if member := project.members.select_related("user").filter(user_id=user_id).first():
        return member
    raise not_found("member")


def _step_down(project: Project, member: Member) -> None:
    if member.role != "owner":
        return
    if not other_owners(member):
        raise Refusal(409, "last-owner", "A project needs an owner. Make someone else an owner first.")
    # Otherwise a former owner could come back through a link of their own.
    project.invitations.filter(author=member.user).delete()
