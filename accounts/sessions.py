"""Django's sessions and its backend for passwords, with the two queries of every request compiled."""

from typing import Any

from django.conf import settings
from django.contrib.auth import BACKEND_SESSION_KEY, backends
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import User
from api.compiled_queries import CompiledQuery, Slot, columns_of, instance_of


@CompiledQuery
def _sessions(key: Slot) -> QuerySet[Any, Any]:
    return Session.objects.filter(pk=key).values_list("session_data", "expire_date")


@CompiledQuery
def _users(key: Slot) -> QuerySet[Any, Any]:
    return User.objects.filter(pk=key).values_list(*columns_of(User))


class SessionStore(db.SessionStore):
    """The class's name is part of each session's signature."""

    def load(self) -> dict[str, Any]:
        key = self.session_key or ""
        for text, expiry in _sessions(key) if key.isalnum() else ():
            if expiry > timezone.now():
                session: dict[str, Any] = self.decode(text)
                if BACKEND_SESSION_KEY in session:  # Those of version 0.1 name Django's own.
                    session[BACKEND_SESSION_KEY] = settings.SESSION_BACKEND
                return session
        self._session_key = None
        return {}


class Backend(backends.ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        found = (instance_of(User, row) for row in _users(user_id))
        return next(filter(self.user_can_authenticate, found), None)
