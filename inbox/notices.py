"""A user's own notices."""

from datetime import timedelta

from django.db.models import F, QuerySet
from django.utils import timezone

from accounts.models import User
from inbox.models import Notice
from outbox.mail import wants_mail

_KEPT = timedelta(days=365)


def notices_of(user: User) -> QuerySet[Notice]:
    return _visible().filter(user=user)


def mark_read(notices: QuerySet[Notice]) -> None:
    notices.filter(read=None).update(read=timezone.now())


def mark_answered(user: User, source: str) -> None:
    mark_read(Notice.objects.filter(user=user, source=source))


def is_news(notice_id: int) -> bool:
    """Whether a mail about it is still due, which may have waited for days."""
    notice = _visible().filter(pk=notice_id, read=None).select_related("user").first()
    return notice is not None and wants_mail(notice.user)


def delete_old() -> None:
    Notice.objects.filter(read__lt=timezone.now() - _KEPT).delete()


def _visible() -> QuerySet[Notice]:
    """Whoever has left a project sees nothing of it any more."""
    return Notice.objects.filter(project__members__user=F("user"), project__deleted=None)
