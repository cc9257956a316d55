"""How the server's mail fares."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from msgspec import Struct

from accounts.models import User
from accounts.users import require_admin
from api.errors import Refusal
from api.views import endpoint
from audit.acts import Act
from audit.log import record
from outbox.mail import link, mail_is_set_up, queue_mail
from outbox.models import Mail


class OutboxState(Struct):
    """`server` is empty if no mail is sent. `refused` counts those of the last week that it will never take.

    `problems` are the latest reasons why mail did not go out.
    """

    server: str
    waiting: int
    waiting_since: datetime | None
    refused: int
    problems: list[str]


@endpoint()
def get_outbox(user: User) -> OutboxState:
    """How much mail is waiting, and why. For administrators."""
    require_admin(user)
    waiting = Mail.objects.exclude(sealed="")
    problems = Mail.objects.exclude(problem="").order_by("-created").values_list("problem", flat=True)
    return OutboxState(
        f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}" if mail_is_set_up() else "",
        waiting.count(),
        waiting.order_by("created").values_list("created", flat=True).first(),
        Mail.objects.filter(sealed="").count(),
        list(dict.fromkeys(problems[:100]))[:5],
    )


@endpoint()
@transaction.atomic
def send_test_mail(user: User) -> None:
    """Queue a mail to your own address, verified or not. For administrators."""
    require_admin(user)
    body = f"Mail from {link('/')} reaches you."
    expires = timezone.now() + timedelta(minutes=10)
    if not queue_mail(user.email, "A test from Hazardtree", body, user=user, asked_for=True, expires=expires):
        cause = "Give your address in Settings first." if mail_is_set_up() else "No mail server is set."
        raise Refusal(409, "no-mail", cause)
    record(Act.TEST_MAIL_SENT, user)
