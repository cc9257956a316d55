"""The members of a project and their roles."""

from datetime import datetime
from uuid import UUID

from msgspec import Struct

from accounts.models import User
from accounts.payloads import Person
from api.decoding import Body
from api.views import endpoint
from trees import members
from trees.access import get_project
from trees.models import Member, Role


class Membership(Struct):
    """A member who is not `is_active` has been shut out of the server."""

    user: Person
    role: Role
    joined: datetime
    is_active: bool

    @classmethod
    def of(cls, member: Member) -> "Membership":
        return cls(Person.of(member.user), member.role, member.joined, member.user.is_active)


class RoleUpdate(Body):
    role: Role


@endpoint()
def list_members(user: User, project_id: UUID) -> list[Membership]:
    """The members, in the order in which they joined."""
    found = get_project(user, project_id).members.select_related("user").order_by("pk")
    return [Membership.of(member) for member in found]


@endpoint()
def update_member(user: User, project_id: UUID, user_id: int, body: RoleUpdate) -> Membership:
    """Change a member's role. For owners; the last owner cannot step down (409)."""
    return Membership.of(members.set_role(user, project_id, user_id, body.role))


@endpoint()
def remove_member(user: User, project_id: UUID, user_id: int) -> None:
    """Leave a project, or, as an owner, remove a member. The last owner cannot leave (409)."""
    members.remove(user, project_id, user_id)
