"""Creating accounts and changing them."""

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import F
from django.dispatch import Signal

from accounts.models import Policy, User
from api.errors import Refusal, invalid
from audit.acts import Act
from audit.log import record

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


def require_admin(user: User) -> None:
    if not user.is_admin:
        raise Refusal(403, "forbidden", "Only an administrator can do this.")


def require_passwords() -> None:
    if settings.SSO_ONLY:
        raise Refusal(403, "sign-on-only", "Passwords are turned off here. Use single sign-on.")


def create_account(username: str, password: str, name: str = "", *, is_first: bool = False) -> User:
    """The first account is an administrator's. It is made before anyone could have linked an identity."""
    if not is_first:
        require_passwords()
    username = checked_username(username)
    _check_strength(password)
    try:
        with transaction.atomic():
            user = User.objects.create_user(username, password, name=name.strip(), is_admin=is_first)
            record(Act.ACCOUNT_CREATED, user, detail="the first administrator" if is_first else "")
    except IntegrityError:
        raise invalid("username", f'The user name "{username}" is taken. Choose another.') from None
    return user


def locked(user: User) -> User:
    """The user as stored now, who stays so until the transaction ends."""
    return User.objects.select_for_update(no_key=True).get(pk=user.pk)


@transaction.atomic
def set_name(user: User, name: str) -> None:
    user.name = name.strip()
    user.save(update_fields=["name"])
    record(Act.ACCOUNT_CHANGED, user, detail="the name", personal=user.name)


def set_password(user: User, password: str, act: Act) -> None:
    """This ends the user's sessions, since each holds a hash of the password."""
    _check_strength(password)
    user.set_password(password)
    with transaction.atomic():
        user.save(update_fields=["password"])
        record(act, user)
        access_withdrawn.send(User, user=user)


def end_sessions(user: User) -> None:
    """Their sockets close, and the links that `links.Purpose` made for them become void."""
    User.objects.filter(pk=user.pk).update(sign_outs=F("sign_outs") + 1)
    user.refresh_from_db(fields=["sign_outs"])
    access_withdrawn.send(User, user=user)


def require_another_admin(user: User) -> None:
    """Call this in the transaction that takes an administrator away."""
    Policy.locked()
    if list(User.objects.filter(is_admin=True, is_active=True)) == [user]:
        raise Refusal(409, "last-admin", "This is the last administrator. Make someone else one first.")


def _check_strength(password: str) -> None:
    try:
        validate_password(password)
    except ValidationError as error:
        raise invalid("password", " ".join(error.messages)) from None
