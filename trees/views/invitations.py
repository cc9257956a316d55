"""Links that let one person join a project. Secrets travel in bodies, which are not logged."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

from django.http import HttpRequest
from msgspec import Meta, Struct

from accounts.models import User
from accounts.payloads import NewAccount, Person, Secret
from accounts.sign_in import start_session
from api.decoding import Body
from api.views import endpoint
from trees import invitations
from trees.access import get_project
from trees.models import Invitation, Role


class OpenInvitation(Struct):
    """`email` is the address that it was mailed to, or empty."""

    id: int
    role: Role
    author: Person
    created: datetime
    expires: datetime
    email: str


class IssuedInvitation(OpenInvitation):
    """`path` goes after the server's address. It is shown this once, and lets one person join."""

    path: str


class NewInvitation(Body):
    """With `email` the link is also sent there. That needs a mail server."""

    role: Role
    days: Annotated[int, Meta(ge=1, le=90)] = 7
    email: Annotated[str, Meta(max_length=254)] = ""


class InvitationToken(Body):
    """`token` is the part of the link after the `#`."""

    token: Secret


class InvitationPreview(Struct):
    project_name: str
    role: Role
    author_name: str
    expires: datetime


class Joined(Struct):
    project_id: UUID
    role: Role


@endpoint()
def list_invitations(user: User, project_id: UUID) -> list[OpenInvitation]:
    """The invitations that are neither used nor expired. For owners."""
    found = invitations.valid_invitations().filter(project=get_project(user, project_id, "owner"))
    return [OpenInvitation(*_fields(each)) for each in found.select_related("author").order_by("-pk")]


@endpoint(status=201)
def create_invitation(user: User, project_id: UUID, body: NewInvitation) -> IssuedInvitation:
    """Make an invitation link. For owners."""
    made, path = invitations.invite(user, project_id, body.role, body.days, body.email)
    return IssuedInvitation(*_fields(made), path)


@endpoint()
def revoke_invitation(user: User, project_id: UUID, invitation_id: int) -> None:
    """Withdraw an invitation. For owners."""
    invitations.withdraw(user, project_id, invitation_id)


@endpoint(public=True)
def preview_invitation(body: InvitationToken) -> InvitationPreview:
    """What an invitation offers."""
    found = invitations.find_invitation(body.token)
    return InvitationPreview(found.project.name, found.role, found.author.display_name, found.expires)


@endpoint()
def accept_invitation(user: User, body: InvitationToken) -> Joined:
    """Join a project with the account that you have."""
    member = invitations.accept(user, body.token)
    return Joined(member.project_id, member.role)


@endpoint(status=201, public=True, rate_scope="password")
def register(request: HttpRequest, body: NewAccount) -> Joined:
    """Create an account with an invitation, join its project, and sign in."""
    member = invitations.register(body)
    start_session(request, member.user, "by an invitation")
    return Joined(member.project_id, member.role)


def _fields(invitation: Invitation) -> tuple[int, Role, Person, datetime, datetime, str]:
    author = Person.of(invitation.author)
    return invitation.pk, invitation.role, author, invitation.created, invitation.expires, invitation.email
