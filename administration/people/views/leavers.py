"""Shutting a leaver out, handing their projects over, and erasing their details."""

from typing import Annotated
from uuid import UUID

from msgspec import Meta, Struct

from accounts.leavers import shut_out
from accounts.models import User
from accounts.payloads import Account, Person
from accounts.users import require_admin
from administration.people import erasure, leavers
from api.decoding import Body
from api.errors import not_found
from api.paging import RowNumber
from api.views import endpoint
from trees.members import other_owners


class OwnedProject(Struct):
    """`other_owners` are those who may sign in."""

    id: UUID
    name: str
    is_library: bool
    is_deleted: bool
    other_owners: list[Person]


class Leaver(Struct):
    account: Account
    is_shut_out: bool
    is_erased: bool
    owned: list[OwnedProject]


class Handover(Body):
    """`to` is the id of the new owner's account. `projects` are by default all that the leaver owns."""

    to: RowNumber
    projects: Annotated[list[UUID], Meta(max_length=10_000)] | None = None


@endpoint()
def get_leaver(user: User, user_id: int) -> Leaver:
    """The projects and libraries that an account owns. For administrators."""
    return _describe(_leaver(user, user_id))


@endpoint()
def shut_leaver_out(user: User, user_id: int) -> Leaver:
    """Make an account inactive, and end its sessions, tokens, links and runs for good. For administrators."""
    leaver = _leaver(user, user_id)
    shut_out(user, leaver)
    return _describe(leaver)


@endpoint()
def hand_over(user: User, user_id: int, body: Handover) -> Leaver:
    """Put a new owner in the place of an account that is shut out. For administrators."""
    leaver = _leaver(user, user_id)
    leavers.hand_over(user, leaver, body.to, body.projects)
    return _describe(leaver)


@endpoint()
def erase_leaver(user: User, user_id: int) -> Leaver:
    """Erase the personal details of an account that is shut out. For administrators.

    It must not be the only owner of anything (409). Issued reports keep its name.
    """
    leaver = _leaver(user, user_id)
    erasure.erase(user, leaver)
    return _describe(leaver)


def _leaver(admin: User, user_id: int) -> User:
    require_admin(admin)
    if leaver := User.objects.filter(pk=user_id).first():
        return leaver
    raise not_found("user")


def _describe(leaver: User) -> Leaver:
    owned = []
    for member in leavers.memberships(leaver).filter(role="owner").order_by("project__name"):
        project, others = member.project, [Person.of(each) for each in other_owners(member)]
        owned.append(
            OwnedProject(project.pk, project.name, project.is_library, bool(project.deleted), others)
        )
    return Leaver(Account.of(leaver), leaver.is_shut_out, leaver.erased, owned)
