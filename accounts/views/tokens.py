"""One's own API tokens."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

from django.utils import timezone
from msgspec import Meta, Struct

from accounts.models import Token, User
from accounts.tokens import issue_token, revoke
from api.decoding import Body
from api.views import endpoint


class TokenInfo(Struct):
    id: UUID
    name: str
    created: datetime
    expires: datetime | None


class IssuedToken(TokenInfo):
    """`token` is shown this once."""

    token: str


class NewToken(Body):
    """Without `days` the token lasts until it is revoked."""

    name: Annotated[str, Meta(max_length=100)] = ""
    days: Annotated[int, Meta(ge=1, le=3650)] | None = None


@endpoint()
def list_tokens(user: User) -> list[TokenInfo]:
    """Your tokens, the newest first."""
    rows = Token.objects.filter(user=user).exclude(expiry__lt=timezone.now()).order_by("-created")
    return [TokenInfo(row.handle, row.name, row.created, row.expiry) for row in rows]


@endpoint(status=201)
def create_token(user: User, body: NewToken) -> IssuedToken:
    """Create a token, to be sent as `Authorization: Token …`."""
    row, secret = issue_token(user, body.name.strip(), body.days)
    return IssuedToken(row.handle, row.name, row.created, row.expiry, secret)


@endpoint()
def revoke_token(user: User, token_id: UUID) -> None:
    """Revoke a token."""
    revoke(user, token_id)
