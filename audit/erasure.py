"""Erasing what the log knows of a person. Its entries stay as they are."""

from django.contrib.auth.base_user import AbstractBaseUser
from django.db.models import Q

from audit.models import Trace


def erase_traces(user: AbstractBaseUser, email: str) -> None:
    """A failed sign-in has no actor, and most likely came from the person whose account it tried."""
    did, concerns = Q(entry__actor=user.pk), Q(entry__person=user.pk)
    Trace.objects.filter(did | concerns & Q(entry__actor=None)).update(address="")
    Trace.objects.filter(concerns | did & Q(entry__person=None)).update(note="")
    if email:
        Trace.objects.filter(note=email).update(note="")
