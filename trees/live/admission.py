"""Who may hold a socket open. This is asked at the handshake, and again for as long as the socket lives."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, parse_cookie
from django.http.request import split_domain_port, validate_host
from rest_framework.exceptions import AuthenticationFailed

from accounts.models import User
from api.authentication import TokenAuthentication
from trees.access import find_project
from trees.live.messages import NO_ACCESS, SIGNED_OUT
from trees.models import Project


class Denied(Exception):
    def __init__(self, code: int) -> None:
        super().__init__(code)
        self.code = code


@dataclass(frozen=True)
class Handshake:
    project_id: UUID
    headers: Mapping[str, str]

    @classmethod
    def of(cls, scope: Mapping[str, Any]) -> "Handshake":
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
        return cls(scope["url_route"]["kwargs"]["project_id"], headers)

    def admit(self) -> tuple[User, Project]:
        """Raises `Denied`."""
        user = self._user() if self._has_trusted_origin() else None
        if user is None:
            raise Denied(SIGNED_OUT)
        project = find_project(user, self.project_id)
        if project is None:
            raise Denied(NO_ACCESS)
        return user, project

    def _has_trusted_origin(self) -> bool:
        """Browsers attach cookies for any site that asks, but always name that site. Programs name none."""
        origin, host = self.headers.get("origin"), self.headers.get("host", "")
        if origin is None:
            return "authorization" in self.headers
        if origin in settings.CSRF_TRUSTED_ORIGINS:
            return True
        own = origin in (f"http://{host}", f"https://{host}")
        return own and validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS)

    def _user(self) -> User | None:
        request = HttpRequest()
        if "authorization" in self.headers:
            request.META["HTTP_AUTHORIZATION"] = self.headers["authorization"]
            try:
                found = TokenAuthentication().authenticate(request)
            except AuthenticationFailed:
                return None
            return found and found[0]
        key = parse_cookie(self.headers.get("cookie", "")).get(settings.SESSION_COOKIE_NAME)
        request.session = import_module(settings.SESSION_ENGINE).SessionStore(key)
        user = auth.get_user(request)
        return user if isinstance(user, User) else None
