"""Time-based one-time codes (RFC 6238) and recovery codes, which allauth computes and stores.

allauth would remember used codes and failures in each process's cache. Here they are in the factor's own
row, under its lock, so they hold across processes and restarts.
"""

import math
from time import time

from allauth.core.internal.cryptokit import compare_user_code
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, hotp_value
from django.db import transaction
from django.db.models import QuerySet

from accounts.models import Policy, Requirement, User
from accounts.users import end_sessions, locked
from api.errors import Refusal, invalid
from api.throttling import TooSoon
from audit.acts import Act
from audit.log import record

_STEP_SECONDS = 30
_FREE_TRIES = 5
_LONGEST_WAIT_MINUTES = 24 * 60


def stored() -> QuerySet[Authenticator]:
    rows: QuerySet[Authenticator] = Authenticator.objects.filter(type=Authenticator.Type.TOTP)
    return rows


def is_set_up(user: User) -> bool:
    return stored().filter(user=user).exists()


def is_required(user: User) -> bool:
    return _bound_by(Policy.current().second_factor).filter(pk=user.pk).exists()


def recovery_codes(user: User) -> list[str]:
    """Those that are not used yet."""
    row = _recovery_row(user).first()
    codes = RecoveryCodes(row).get_unused_codes() if row else []
    return [f"{code[:4]}-{code[4:8]}-{code[8:]}" for code in codes]


@transaction.atomic
def set_up(user: User, key: str, code: str) -> None:
    """`code` shows that an app has the key. All of the user's sessions end."""
    require_none(locked(user))
    step = _step_of(key, code)
    if step is None:
        raise invalid("code", "The code is wrong. Check that your device's clock is right, and try the next.")
    row = TOTP.activate(user, key).instance
    row.data["step"] = step
    row.save()
    RecoveryCodes.activate(user)
    record(Act.SECOND_FACTOR_ADDED, user)
    end_sessions(user)


def require_none(user: User) -> None:
    if is_set_up(user):
        raise Refusal(409, "has-second-factor", "This account has a second factor already.")


def check(user: User, code: str) -> str:
    """Use a code up, and say which kind it was. Call this outside a transaction, so that failures count."""
    with transaction.atomic():
        row = stored().select_for_update().filter(user=user).first()
        if row is None:
            raise Refusal(409, "no-second-factor", "This account has no second factor.")
        _require_no_wait(row)
        kind = _use(row, code)
        failures = 0 if kind else row.data.get("failures", 0) + 1
        row.data |= {"failures": failures, "tried": time()}
        row.save()
        if not kind:
            act = Act.LOCKED_OUT if failures >= _FREE_TRIES else Act.SIGN_IN_FAILED
            record(act, None, person=user, detail="by a wrong code")
    if not kind:
        raise invalid("code", "The code is wrong, or has been used. Each works once, so wait for the next.")
    return kind


@transaction.atomic
def renew_recovery_codes(user: User) -> None:
    _recovery_row(locked(user)).delete()
    RecoveryCodes.activate(user)
    record(Act.RECOVERY_CODES_RENEWED, user)


@transaction.atomic
def remove(user: User) -> None:
    """Where one is required, this is how it moves to a new device: the next sign-in sets one up."""
    Policy.locked()
    Authenticator.objects.filter(user=locked(user)).delete()
    record(Act.SECOND_FACTOR_REMOVED, user)
    if is_required(user):
        end_sessions(user)


@transaction.atomic
def reset(admin: User | None, user: User) -> None:
    """For a lost device, whose sessions end too. Without `admin`, it is a command on the server."""
    if admin == user:
        raise Refusal(409, "own-second-factor", "Another administrator must reset your second factor.")
    if Authenticator.objects.filter(user=locked(user)).delete()[0]:
        record(Act.SECOND_FACTOR_RESET, admin, person=user)
        end_sessions(user)


@transaction.atomic
def require_of(admin: User, requirement: Requirement) -> None:
    """Whoever lacks a factor is signed out now, and sets one up when they next sign in."""
    policy = Policy.locked()
    if policy.second_factor == requirement:
        return
    if requirement != "nobody" and not is_set_up(admin):
        raise Refusal(409, "no-second-factor", "Set up your own second factor first, under Settings.")
    policy.second_factor = requirement
    policy.save()
    record(Act.POLICY_CHANGED, admin, detail=f"a second factor is required of {requirement}")
    # Suspended accounts too, whose sessions would come back with them.
    for user in _bound_by(requirement).exclude(pk__in=stored().values("user")):
        end_sessions(user)


def _bound_by(requirement: Requirement) -> QuerySet[User]:
    users = User.objects.all()
    return {"nobody": users.none(), "administrators": users.filter(is_admin=True), "everyone": users}[
        requirement
    ]


def _recovery_row(user: User) -> QuerySet[Authenticator]:
    rows: QuerySet[Authenticator] = Authenticator.objects.filter(user=user)
    return rows.filter(type=Authenticator.Type.RECOVERY_CODES)


def _step_of(key: str, code: str) -> int | None:
    """One step either way allows for clocks that differ, and for slow typing."""
    now = int(time() // _STEP_SECONDS)
    for step in (now + 1, now, now - 1):
        if compare_user_code(actual=code, expected=format_hotp_value(hotp_value(key, step))):
            return step
    return None


def _use(row: Authenticator, code: str) -> str:
    step = _step_of(row.data["secret"], code)
    if step is not None and step > row.data["step"]:
        row.data["step"] = step
        return "a code"
    spare = _recovery_row(row.user).select_for_update().first()
    return "a recovery code" if spare and RecoveryCodes(spare).validate_code(code) else ""


def _require_no_wait(row: Authenticator) -> None:
    """The wait holds at every address, since whoever guesses here has passed the first factor."""
    beyond = row.data.get("failures", 0) - _FREE_TRIES
    if beyond < 0:
        return
    left = 60 * min(2**beyond, _LONGEST_WAIT_MINUTES) - (time() - row.data["tried"])
    if left > 0:
        minutes = math.ceil(left / 60)
        wait = (
            f"{minutes} minute{'s' * (minutes > 1)}" if minutes < 120 else f"{math.ceil(minutes / 60)} hours"
        )
        message = (
            f"Too many wrong codes. Try again in {wait}, or ask an administrator to reset your second factor."
        )
        raise TooSoon("locked-out", message, left)
