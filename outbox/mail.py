"""Queueing mail. Nothing here talks to the mail server."""

from datetime import datetime, timedelta

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser
from django.utils import timezone

from outbox.letters import Letter, seal, unseal
from outbox.models import Mail, OptOut

_PATIENCE = timedelta(days=7)


def mail_is_set_up() -> bool:
    return bool(settings.EMAIL_HOST and settings.PUBLIC_URL)


def link(path: str) -> str:
    """The full address of a page. A request's Host header is never used: its sender chooses it."""
    return f"{settings.PUBLIC_URL}{path}"


def queue_mail(
    address: str,
    subject: str,
    body: str,
    *,
    user: AbstractBaseUser | None = None,
    asked_for: bool = False,
    expires: datetime | None = None,
    about: tuple[str, int] = ("", 0),
) -> bool:
    """Have plain text sent if the transaction commits. False if it will not be.

    `user` is the address's owner, who may have turned off all mail that is not `asked_for`.
    It is dropped at `expires`, or after a week. For `about`, see `delivery.send_only_while`.
    """
    if not (mail_is_set_up() and address) or (user and not (asked_for or wants_mail(user))):
        return False
    latest = timezone.now() + _PATIENCE
    Mail.objects.create(
        user_id=user.pk if user else None,
        topic=about[0],
        number=about[1],
        sealed=seal(Letter(address, subject, body)),
        expires=min(expires or latest, latest),
    )
    return True


def drop_mail_to(user: AbstractBaseUser, address: str) -> None:
    """Also what was queued for the address without knowing whose it is."""
    Mail.objects.filter(user_id=user.pk).delete()
    for mail in Mail.objects.filter(user=None):
        if (letter := unseal(mail.sealed)) and letter.address == address:
            mail.delete()


def wants_mail(user: AbstractBaseUser) -> bool:
    return not OptOut.objects.filter(pk=user.pk).exists()


def set_wants_mail(user: AbstractBaseUser, wanted: bool) -> None:
    if wanted:
        OptOut.objects.filter(pk=user.pk).delete()
    else:
        OptOut.objects.get_or_create(user_id=user.pk)
