"""The one-time links that create the first account and that reset a password.

A link's secret follows the `#`, so it reaches no server log and no Referer header.
"""

from axes.utils import reset as lift_lockout
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.utils.crypto import constant_time_compare, salted_hmac

from accounts.models import User
from accounts.payloads import NewAccount
from accounts.users import access_withdrawn, create_account, set_password
from api.errors import Refusal


def needs_first_account() -> bool:
    """Users made by `hazardtree token` do not count: they are no administrators."""
    return not User.objects.filter(is_admin=True).exists()


def first_account_path() -> str | None:
    """The link, without scheme and host, for as long as the server has no administrator."""
    return f"/welcome#{_first_account_token()}" if needs_first_account() else None


@transaction.atomic
def create_first_account(account: NewAccount) -> User:
    if not (constant_time_compare(account.token, _first_account_token()) and needs_first_account()):
        raise Refusal(404, "bad-link", "This link is wrong, or the first account exists already.")
    return create_account(account.username, account.password, account.name, is_admin=True)


def reset_path(user: User) -> str:
    return f"/reset#{user.pk}.{default_token_generator.make_token(user)}"


@transaction.atomic
def reset_password(token: str, password: str) -> User:
    number, _, secret = token.partition(".")
    users = User.objects.select_for_update().filter(is_active=True)
    user = users.filter(pk=int(number)).first() if number.isdecimal() else None
    if user is None or not default_token_generator.check_token(user, secret):
        raise Refusal(
            404, "bad-link", "This link is wrong, used or expired. Ask an administrator for a new one."
        )
    set_password(user, password)
    lift_lockout(username=user.username)
    access_withdrawn.send(User, user=user)
    return user


def _first_account_token() -> str:
    return salted_hmac("accounts.first-account", "", algorithm="sha256").hexdigest()[:40]
