"""API tokens."""

from datetime import timedelta

from django.contrib.auth.hashers import make_password

from accounts.models import Token, User
from accounts.users import checked_username
from api.errors import invalid


def issue_token(user: User, name: str, days: int | None = None) -> tuple[Token, str]:
    """The row, and the secret, which cannot be read again."""
    row, secret = Token.objects.create(user, expiry=timedelta(days=days) if days else None, name=name)
    return row, secret


def token_for(username: str) -> str:
    """For whoever can run commands on the server. The user is created if need be."""
    user, _ = User.objects.get_or_create(
        username=checked_username(username), defaults={"password": make_password(None)}
    )
    if not user.is_active:
        raise invalid("username", f'The account "{user}" is shut out. An administrator can let it in again.')
    return issue_token(user, "Command line")[1]
