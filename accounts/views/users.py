"""What an administrator does with other people's accounts."""

from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone
from msgspec import Struct

from accounts.links import reset_path
from accounts.models import User
from accounts.payloads import Account
from accounts.users import set_rights
from api.decoding import Body
from api.errors import Refusal, not_found
from api.views import endpoint


class Rights(Body):
    """An inactive account cannot sign in or use its tokens."""

    is_admin: bool | None = None
    is_active: bool | None = None


class ResetLink(Struct):
    """`path` goes after the server's address. It works once."""

    path: str
    expires: datetime


@endpoint()
def list_users(user: User) -> list[Account]:
    """All accounts. For administrators."""
    _require_admin(user)
    return [Account.of(each) for each in User.objects.order_by("username")]


@endpoint()
def update_user(user: User, user_id: int, body: Rights) -> Account:
    """Make an administrator, or shut an account out. For administrators."""
    other = _managed_by(user, user_id)
    set_rights(
        other,
        is_admin=other.is_admin if body.is_admin is None else body.is_admin,
        is_active=other.is_active if body.is_active is None else body.is_active,
    )
    return Account.of(other)


@endpoint(status=201)
def create_reset_link(user: User, user_id: int) -> ResetLink:
    """A link with which this user sets a new password. For administrators."""
    expires = timezone.now() + timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT)
    return ResetLink(reset_path(_managed_by(user, user_id)), expires)


def _require_admin(user: User) -> None:
    if not user.is_admin:
        raise Refusal(403, "forbidden", "Only an administrator can manage accounts.")


def _managed_by(admin: User, user_id: int) -> User:
    _require_admin(admin)
    if user := User.objects.filter(pk=user_id).first():
        return user
    raise not_found("user")
