"""API tokens."""

from datetime import timedelta
from uuid import UUID

from django.contrib.auth.hashers import make_password
from django.db import transaction

from accounts.models import Token, User
from accounts.users import access_withdrawn, checked_username
from api.errors import invalid, not_found
from audit.acts import Act
from audit.log import record


@transaction.atomic
def issue_token(
    user: User, name: str, days: int | None = None, *, by_command: bool = False
) -> tuple[Token, str]:
    """The row, and the secret, which cannot be read again."""
    row, secret = Token.objects.create(user, expiry=timedelta(days=days) if days else None, name=name)
    record(
        Act.TOKEN_CREATED, None if by_command else user, person=user, detail=str(row.handle), personal=name
    )
    return row, secret


@transaction.atomic
def revoke(user: User, handle: UUID) -> None:
    deleted, _ = Token.objects.filter(user=user, handle=handle).delete()
    if not deleted:
        raise not_found("token")
    record(Act.TOKEN_REVOKED, user, detail=str(handle))
    access_withdrawn.send(User, user=user)


@transaction.atomic
def token_for(username: str) -> str:
    """For whoever can run commands on the server. The user is created if need be."""
    user, is_new = User.objects.get_or_create(
        username=checked_username(username), defaults={"password": make_password(None)}
    )
    if is_new:
        record(Act.ACCOUNT_CREATED, None, person=user, detail="by a command on the server")
    if not user.is_active:
        raise invalid("username", f'The account "{user}" is shut out. An administrator can let it in again.')
    return issue_token(user, "Command line", by_command=True)[1]
