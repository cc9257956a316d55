"""Creating accounts and changing them."""

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.dispatch import Signal

from accounts.models import User
from api.errors import Refusal, invalid

access_withdrawn = Signal()
"""Sent with `user` when some of their sessions have ended, so that open sockets can be checked."""


def checked_username(username: str) -> str:
    """The name as it is stored."""
    username = User.normalize_username(username)
    try:
        User(username=username).clean_fields(exclude=["password"])
    except ValidationError:
        raise invalid("username", "A user name has 1 to 150 letters, digits or the signs @ . + - _") from None
    return username


def create_account(username: str, password: str, name: str = "", *, is_admin: bool = False) -> User:
    username = checked_username(username)
    _check_strength(password)
    try:
        with transaction.atomic():
            return User.objects.create_user(username, password, name=name.strip(), is_admin=is_admin)
    except IntegrityError:
        raise invalid("username", f'The user name "{username}" is taken. Choose another.') from None


def set_password(user: User, password: str) -> None:
    """This ends the user's sessions, since each holds a hash of the password."""
    _check_strength(password)
    user.set_password(password)
    user.save(update_fields=["password"])


@transaction.atomic
def set_rights(user: User, *, is_admin: bool, is_active: bool) -> None:
    admins = User.objects.select_for_update().filter(is_admin=True, is_active=True).order_by("pk")
    if list(admins) == [user] and not (is_admin and is_active):
        raise Refusal(409, "last-admin", "This is the last administrator. Make someone else one first.")
    user.is_admin, user.is_active = is_admin, is_active
    user.save(update_fields=["is_admin", "is_active"])
    if not is_active:
        access_withdrawn.send(User, user=user)


def _check_strength(password: str) -> None:
    try:
        validate_password(password)
    except ValidationError as error:
        raise invalid("password", " ".join(error.messages)) from None
