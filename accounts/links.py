"""One-time links: for the first account, a new password, and the other purposes below.

A link's secret follows the `#`, so it reaches no server log and no Referer header.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core import signing
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from accounts import second_factor
from accounts.models import Policy, User
from accounts.payloads import NewAccount
from accounts.users import create_account, end_sessions, require_passwords, set_password
from api.errors import Refusal, invalid
from audit.acts import Act
from audit.log import record


@dataclass(frozen=True)
class Purpose:
    """A link of this kind is void once the user's sessions have ended, or their address has changed."""

    page: str
    lifetime: timedelta
    advice: str

    def path(self, user: User) -> str:
        return f"/{self.page}#{user.pk}.{self._signer(user).sign('')}"

    def holder(self, token: str) -> User:
        """Call this in a transaction, for which the user stays locked."""
        user, secret = _named_in(token)
        try:
            if user:
                self._signer(user).unsign(secret, max_age=self.lifetime)
                return user
        except signing.BadSignature:
            pass
        raise _bad_link(self.advice)

    def _signer(self, user: User) -> signing.TimestampSigner:
        state = (self.page, user.pk, user.get_session_auth_hash(), user.email, user.email_verified)
        return signing.TimestampSigner(salt=repr(state), sep=".")


WAY_BACK = Purpose("enter", timedelta(minutes=15), "Run the command on the server again.")
LINKING = Purpose("link", timedelta(days=1), "Ask an administrator for a new one.")
VERIFYING = Purpose("verify", timedelta(days=1), "Send yourself a new one, under Settings.")


class _ResetTokens(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: User, timestamp: int) -> str:
        """Shutting an account out voids its link for good."""
        return f"{super()._make_hash_value(user, timestamp)}{user.sign_outs or ''}"


def needs_first_account() -> bool:
    """Users made by `hazardtree token` do not count: they are no administrators."""
    return not User.objects.filter(is_admin=True).exists()


def first_account_path() -> str | None:
    """The link, without scheme and host, for as long as the server has no administrator."""
    return f"/welcome#{_first_account_token()}" if needs_first_account() else None


@transaction.atomic
def create_first_account(account: NewAccount) -> User:
    if constant_time_compare(account.token, _first_account_token()):
        Policy.locked()
        if needs_first_account():
            return create_account(account.username, account.password, account.name, is_first=True)
    raise Refusal(404, "bad-link", "This link is wrong, or the first account exists already.")


def reset_link(user: User) -> tuple[str, datetime]:
    """The path and when it expires. Where passwords are off, it links an identity in place of setting one."""
    if settings.SSO_ONLY:
        return LINKING.path(user), timezone.now() + LINKING.lifetime
    return reset_path(user), timezone.now() + timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT)


def reset_path(user: User) -> str:
    return f"/reset#{user.pk}.{_ResetTokens().make_token(user)}"


@transaction.atomic
def reset_password(token: str, password: str) -> User:
    require_passwords()
    user, secret = _named_in(token)
    if user is None or not _ResetTokens().check_token(user, secret):
        raise _bad_link("Ask for a new one.")
    set_password(user, password, Act.PASSWORD_RESET)
    lift_lockout(username=user.username)
    return user


@transaction.atomic
def way_back_path(username: str, *, reset_second_factor: bool) -> str:
    """For whoever can run commands on the server."""
    admins = {each.username: each for each in User.objects.filter(is_admin=True, is_active=True)}
    user = admins.get(User.normalize_username(username))
    if user is None:
        known = f"These are: {', '.join(sorted(admins))}." if admins else "There is none yet."
        raise invalid("username", f"{username!r} is not an administrator who may sign in. {known}")
    if reset_second_factor:
        second_factor.reset(None, user)
    record(Act.RESET_LINK_MADE, None, person=user, detail="a link that signs in, by a command on the server")
    return WAY_BACK.path(user)


@transaction.atomic
def use_way_back(token: str) -> User:
    user = WAY_BACK.holder(token)
    if not user.is_admin:
        raise _bad_link("Only an administrator can sign in this way.")
    end_sessions(user)
    return user


def _named_in(token: str) -> tuple[User | None, str]:
    number, _, secret = token.partition(".")
    users = User.objects.select_for_update(no_key=True).filter(is_active=True)
    return users.filter(pk=int(number)).first() if number.isdecimal() else None, secret


def _bad_link(advice: str) -> Refusal:
    return Refusal(404, "bad-link", f"This link is wrong, used or expired. {advice}")


def _first_account_token() -> str:
    return salted_hmac("accounts.first-account", "", algorithm="sha256").hexdigest()[:40]
