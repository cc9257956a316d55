"""A user's mail address, and the links that are mailed to it."""

from datetime import timedelta

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone

from accounts import links
from accounts.models import User
from accounts.users import locked, require_passwords
from api.errors import Refusal, invalid
from api.throttling import TooSoon
from audit.acts import Act
from audit.log import record
from outbox.mail import link, mail_is_set_up, queue_mail

_LONGEST = 254
_BETWEEN_VERIFICATIONS = timedelta(minutes=1)
_BETWEEN_RESETS = timedelta(minutes=5)


def checked_address(address: str) -> str:
    """The address as it is stored. Beyond ASCII, changing case could turn one mailbox into another."""
    address = address.strip()
    try:
        validate_email(address)
        if address.isascii() and address.isprintable() and '"' not in address and len(address) <= _LONGEST:
            return address.lower()
    except ValidationError:
        pass
    raise invalid(
        "email", f"A mail address is like name@example.org, in at most {_LONGEST} ASCII characters."
    )


@transaction.atomic
def set_address(user: User, address: str) -> User:
    """Mail the link that verifies it. An empty address removes the one that there is."""
    user = locked(user)
    address = address.strip() and checked_address(address)
    if address and address == user.verified_email:
        return user
    if address != user.email:
        user.email, user.email_verified = address, False
        user.save(update_fields=["email", "email_verified"])
        record(Act.ACCOUNT_CHANGED, user, detail="the mail address", personal=address)
    if address:
        _require_mail()
        if not _take_turn(user, _BETWEEN_VERIFICATIONS):
            message = "A link has just been mailed. Try again in a minute."
            raise TooSoon("throttled", message, _BETWEEN_VERIFICATIONS.total_seconds())
        # Anyone can have this sent to any address, so it holds no word that a user chose.
        body = (
            "To have Hazardtree send its mail to this address, open this link within a day, and sign in:\n\n"
            f"{link(links.VERIFYING.path(user))}\n\n"
            "If you did not ask for this, you need do nothing."
        )
        expires = timezone.now() + links.VERIFYING.lifetime
        queue_mail(address, "Verify your mail address", body, user=user, asked_for=True, expires=expires)
    return user


@transaction.atomic
def verify(user: User, token: str) -> User:
    """It takes both the link and the account. A stranger who opens the link must verify nothing."""
    holder = links.VERIFYING.holder(token)
    if holder != user:
        raise Refusal(403, "other-account", "This link was mailed for another account than yours.")
    holder.email_verified, holder.link_mailed = True, None
    try:
        with transaction.atomic():
            holder.save(update_fields=["email_verified", "link_mailed"])
    except IntegrityError:
        raise Refusal(
            409, "address-taken", "Another account has this address. Remove it there first."
        ) from None
    record(Act.ACCOUNT_CHANGED, holder, detail="verified the mail address", personal=holder.email)
    return holder


@transaction.atomic
def mail_reset_link(account: str) -> None:
    """`account` is a user name or an address. Nothing tells the caller whether a mail goes out."""
    require_passwords()
    _require_mail()
    named = Q(username=User.normalize_username(account)) | Q(email=account.strip().lower())
    for user in User.objects.filter(named, is_active=True, email_verified=True).order_by("pk"):
        # Giving a password to an account that has none would get round its provider.
        if user.uses_password and _take_turn(user, _BETWEEN_RESETS):
            path, expires = links.reset_link(user)
            body = (
                f'To set a new password for the Hazardtree account "{user.username}", open this link. '
                f"It works once, within a day:\n\n{link(path)}\n\n"
                "If you did not ask for this, you need do nothing. Your password stays as it is."
            )
            queue_mail(user.email, "Set a new password", body, user=user, asked_for=True, expires=expires)
            record(Act.RESET_REQUESTED, None, person=user)


def _require_mail() -> None:
    if not mail_is_set_up():
        raise Refusal(409, "no-mail", "This server sends no mail.")


def _take_turn(user: User, pause: timedelta) -> bool:
    now = timezone.now()
    return bool(User.objects.filter(pk=user.pk).exclude(link_mailed__gt=now - pause).update(link_mailed=now))
