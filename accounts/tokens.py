"""API tokens."""

from datetime import timedelta

from django.db import transaction

from accounts.models import Token, User
from accounts.users import create_account
from api.errors import invalid
from hazardtree.model.part_checks import is_storable


def issue_token(user: User, name: str, days: int | None = None) -> tuple[Token, str]:
    """The row, and the secret, which cannot be read again."""
    row, secret = Token.objects.create(user, expiry=timedelta(days=days) if days else None, name=name)
    return row, secret


@transaction.atomic
def token_for(username: str) -> str:
    """For whoever can run commands on the server. The user is created if need be."""
    username = User.normalize_username(username)
    user = User.objects.filter(username=username).first() if is_storable(username) else None
    if user and not user.is_active:
        raise invalid(
            "username", f'The account "{username}" is deactivated. An administrator can activate it.'
        )
    return issue_token(user or create_account(username, None), "Command line")[1]
