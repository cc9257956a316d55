"""Appending to the log."""

import re
from typing import Any, Protocol

from django.contrib.auth.base_user import AbstractBaseUser
from django.db import transaction

from audit.acts import Act
from audit.models import Entry, Trace
from audit.origin import current_origin

_LONGEST = 1000
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class Named(Protocol):
    """A project, whose app comes after this one."""

    pk: Any
    name: Any


def record(
    act: Act,
    actor: AbstractBaseUser | None,
    *,
    person: AbstractBaseUser | None = None,
    project: Named | None = None,
    detail: str = "",
    personal: str = "",
) -> None:
    """Call this in the act's own transaction, so that both are stored or neither is.

    `actor` is None for a stranger, or a command on the server. `person` is the account that was acted on.
    `detail` stays for ever, so it must name nobody. `personal` may, and is erased with the person,
    or with the actor if the entry has no person.
    """
    origin = current_origin()
    with transaction.atomic(savepoint=False):
        entry = Entry.objects.create(
            act=act.code,
            actor_id=actor.pk if actor else None,
            person_id=person.pk if person else None,
            project_id=project.pk if project else None,
            project_name=_storable(project.name) if project else "",
            detail=_storable(detail),
            by_token=origin.by_token,
        )
        if origin.address or personal:
            Trace.objects.create(
                entry=entry, address=_storable(origin.address)[:64], note=_storable(personal)
            )


def _storable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", text[:_LONGEST])
