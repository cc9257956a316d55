"""The inbox, and whether its notices also go out by mail."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

from msgspec import Meta, Struct

from accounts.models import User
from accounts.payloads import Person
from api.decoding import Body
from api.errors import invalid
from api.paging import RowNumber, page_of
from api.views import endpoint
from inbox import models
from inbox.notices import mark_read, notices_of
from outbox.mail import mail_is_set_up, set_wants_mail, wants_mail


class InboxNotice(Struct):
    """It reads as the `actor`'s name and then the `deed`. `path` goes after the server's address."""

    id: int
    kind: models.NoticeKind
    actor: Person
    deed: str
    excerpt: str
    project: UUID
    project_name: str
    path: str
    created: datetime
    read: datetime | None

    @classmethod
    def of(cls, row: models.Notice) -> "InboxNotice":
        told = row.kind, Person.of(row.actor), row.deed, row.excerpt
        return cls(row.pk, *told, row.project_id, row.project.name, row.path, row.created, row.read)


class InboxPage(Struct):
    """`next` is the value of `before` that gives the following page."""

    notices: list[InboxNotice]
    next: int | None


class InboxCount(Struct):
    unread: int
    total: int


class InboxFilter(Struct):
    unread: bool = False
    before: RowNumber | None = None
    limit: Annotated[int, Meta(ge=1, le=200)] = 50


class ReadNotices(Body):
    """Name either one `notice`, or the latest of all that are read: `up_to`."""

    notice: RowNumber | None = None
    up_to: RowNumber | None = None


class MailChoice(Body):
    wanted: bool


class MailState(Struct):
    """Mail reaches you if the server `is_set_up`, you have a verified `address`, and it is `wanted`."""

    is_set_up: bool
    address: str
    wanted: bool


@endpoint()
def list_notices(user: User, query: InboxFilter) -> InboxPage:
    """Your mentions, replies, requests and decisions, the latest first."""
    found = notices_of(user).select_related("actor", "project")
    rows, following = page_of(found.filter(read=None) if query.unread else found, query.before, query.limit)
    return InboxPage([InboxNotice.of(row) for row in rows], following)


@endpoint()
def count_notices(user: User) -> InboxCount:
    """How many notices you have."""
    return InboxCount(notices_of(user).filter(read=None).count(), notices_of(user).count())


@endpoint()
def read_notices(user: User, body: ReadNotices) -> None:
    """Mark notices as read."""
    if (body.notice is None) == (body.up_to is None):
        raise invalid("notice", "Give either notice or up_to.")
    own = notices_of(user)
    mark_read(own.filter(pk=body.notice) if body.notice else own.filter(pk__lte=body.up_to or 0))


@endpoint()
def get_mail_state(user: User) -> MailState:
    """Whether you are also told by mail."""
    return MailState(mail_is_set_up(), user.verified_email, wants_mail(user))


@endpoint()
def choose_mail(user: User, body: MailChoice) -> None:
    """Turn your mail on or off. A link that you ask for yourself is always sent."""
    set_wants_mail(user, body.wanted)
