"""Erasing what the log knows of a person. Its entries stay as they are."""

from django.contrib.auth import get_user_model
from django.contrib.auth.base_user import AbstractBaseUser
from django.db.models import Q

from audit.acts import Act
from audit.models import Entry, Trace


def erase_traces(user: AbstractBaseUser, email: str) -> None:
    """A failed sign-in has no actor, and most likely came from the person whose account it tried."""
    did, concerns = Q(entry__actor=user.pk), Q(entry__person=user.pk)
    Trace.objects.filter(did | concerns & Q(entry__actor=None)).update(address="")

    # Someone else's entry holds the address that they were invited at: one of theirs, now or earlier,
    # or that of an invitation which they accepted. Both entries of an invitation have the same detail.
    own_notes = Trace.objects.filter(did, entry__act=Act.ACCOUNT_CHANGED.code).values_list("note", flat=True)
    accepted = Entry.objects.filter(actor=user.pk, act=Act.JOINED.code).values("detail")
    colleagues = get_user_model().objects.filter(email_verified=True).exclude(pk=user.pk).values("email")
    invited = Q(note__in=[email, *own_notes]) & ~Q(note__in=colleagues) | Q(entry__detail__in=accepted)
    Trace.objects.filter(invited, entry__act=Act.INVITED_BY_MAIL.code).update(note="")

    Trace.objects.filter(concerns | did & Q(entry__person=None)).update(note="")
