"""What an administrator decides about an account: its rights, whether it is shut out, and its erasure."""

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from axes.utils import reset as lift_lockout
from django.db import transaction
from django.dispatch import Signal

from accounts import second_factor
from accounts.models import Policy, Token, User
from accounts.users import access_withdrawn, end_sessions, locked, require_another_admin
from api.errors import Refusal
from audit.acts import Act
from audit.log import record

was_suspended = Signal()
was_shut_out = Signal()
"""Each is sent with `user`, inside the transaction."""


@transaction.atomic
def suspend(admin: User, user: User) -> None:
    """Sessions, tokens and links are refused until the user is let in again."""
    require_another_admin(user)
    user.is_active = False
    if User.objects.filter(pk=user.pk, is_active=True).update(is_active=False):
        record(Act.SUSPENDED, admin, person=user)
        access_withdrawn.send(User, user=user)
        was_suspended.send(User, user=user)


@transaction.atomic
def shut_out(admin: User, user: User) -> None:
    """Sessions, sockets and tokens end at once, and letting the user in again brings none of them back."""
    require_another_admin(user)
    user.is_active, user.is_shut_out = False, True
    if User.objects.filter(pk=user.pk, is_shut_out=False).update(is_active=False, is_shut_out=True):
        record(Act.SHUT_OUT, admin, person=user)
        Token.objects.filter(user=user).delete()
        end_sessions(user)
        was_shut_out.send(User, user=user)


@transaction.atomic
def let_in(admin: User, user: User) -> None:
    _require_not_erased(user)
    user.is_active, user.is_shut_out = True, False
    if User.objects.filter(pk=user.pk, is_active=False).update(is_active=True, is_shut_out=False):
        record(Act.LET_IN, admin, person=user)


@transaction.atomic
def set_admin(admin: User, user: User, is_admin: bool) -> None:
    Policy.locked()
    if is_admin:
        _require_not_erased(user)
    else:
        require_another_admin(user)
    user.is_admin = is_admin
    if User.objects.filter(pk=user.pk).exclude(is_admin=is_admin).update(is_admin=is_admin):
        record(Act.ADMINISTRATOR_MADE if is_admin else Act.ADMINISTRATOR_UNMADE, admin, person=user)
        if second_factor.is_required(user) and not second_factor.is_set_up(user):
            end_sessions(user)


@transaction.atomic
def erase(admin: User, user: User) -> None:
    """Shut out for good. The row stays, with only its number, so that history keeps its authors apart."""
    shut_out(admin, user)
    if locked(user).erased:
        return
    lift_lockout(username=user.username)
    SocialAccount.objects.filter(user=user).delete()
    Authenticator.objects.filter(user=user).delete()
    # No user name that anyone can choose has a space.
    user.username, user.name = f"erased {user.pk}", f"Former user {user.pk}"
    user.email, user.email_verified = "", False
    user.last_login = user.link_mailed = None
    user.is_admin, user.erased = False, True
    user.set_unusable_password()
    user.save()
    record(Act.ERASED, admin, person=user)


def _require_not_erased(user: User) -> None:
    if locked(user).erased:
        raise Refusal(409, "erased", "This account has been erased, and cannot be used again.")
