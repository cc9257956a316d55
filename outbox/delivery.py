"""Handing waiting mail to the mail server. Any number of processes may do so at once."""

import logging
import smtplib
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from django.core.mail import get_connection
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from outbox.letters import Letter, as_message, unseal
from outbox.mail import mail_is_set_up
from outbox.models import Mail

logger = logging.getLogger(__name__)

ROUND_SECONDS = 3

# Longer than a whole exchange with a server that answers each command at the last moment.
_CLAIM = timedelta(minutes=5)
_PAUSES = (5, 15, 30, 60, 120)

_conditions: dict[str, Callable[[int], bool]] = {}


def send_only_while(topic: str, holds: Callable[[int], bool]) -> None:
    """Mail about this topic is dropped unless `holds` is true of its number when its turn comes."""
    _conditions[topic] = holds


def send_due_mail() -> None:
    """The round ends at the first sign that the server is down, since each attempt may wait for long."""
    # Each statement that writes would wait for SQLite's lock, so an idle round only reads.
    if (expired := Mail.objects.filter(expires__lte=timezone.now())).exists():
        expired.delete()
    while mail_is_set_up() and (mail := _claim_next()):
        letter = unseal(mail.sealed)
        if letter is None or not _is_wanted(mail):
            mail.delete()
        elif not _attempt(mail, letter):
            return


def _claim_next() -> Mail | None:
    now = timezone.now()
    due = Mail.objects.filter(due__lte=now, expires__gt=now)
    while mail := due.select_related("user").order_by("due").first():
        if due.filter(pk=mail.pk).update(due=now + _CLAIM):
            return mail
    return None


def _is_wanted(mail: Mail) -> bool:
    if mail.user and not mail.user.is_active:
        return False
    return mail.topic not in _conditions or _conditions[mail.topic](mail.number)


def _attempt(mail: Mail, letter: Letter) -> bool:
    """Whether to go on to the next."""
    if not connection.in_atomic_block:
        connection.close()  # A mail server that hangs must not hold a connection of the requests' pool.
    server, row = get_connection(), Mail.objects.filter(pk=mail.pk)
    try:
        server.open()
        server.send_messages([as_message(letter, mail.pk, mail.created)])
    except (OSError, ValueError) as error:
        problem = f"{type(error).__name__}: {error}".replace(letter.address, "…")[:300]
        logger.warning("A mail was not sent: %s", problem)
        return _put_off(row, mail, problem, _verdict_on_mail(error))
    else:
        row.delete()
        return True
    finally:
        # The server has the mail by now or never will, however it says goodbye.
        with suppress(OSError):
            server.close()


def _verdict_on_mail(error: Exception) -> int | None:
    """The SMTP status if this one mail was refused, and None if any other would have failed too."""
    match error:
        case smtplib.SMTPRecipientsRefused():
            return min(status for status, _ in error.recipients.values())
        case smtplib.SMTPDataError():
            return error.smtp_code
        case OSError():  # A certificate that fails is a ValueError too.
            return None
    return 553


def _put_off(row: QuerySet[Mail], mail: Mail, problem: str, status: int | None) -> bool:
    if status and status >= 500:
        # The empty row stays until it expires, for administrators to see the cause.
        row.update(sealed="", due=mail.expires, problem=problem)
    else:
        pause = timedelta(seconds=_PAUSES[min(mail.attempts, len(_PAUSES) - 1)])
        row.update(due=timezone.now() + pause, attempts=mail.attempts + 1, problem=problem)
    return status is not None
