"""Tokens for programs, and sessions that are guarded against requests which other sites forge."""

from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from knox import auth as knox
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.request import Request

from api.errors import Refusal


class TokenAuthentication(knox.TokenAuthentication):
    def authenticate_credentials(self, token: bytes) -> Any:
        # Knox would fail on bytes that are not UTF-8.
        if not token.isalnum():
            raise AuthenticationFailed("Invalid token.")
        return super().authenticate_credentials(token)

    def _cleanup_token(self, auth_token: Any) -> bool:
        """Whether it has expired. Knox would also read all the user's other tokens, on every request."""
        return auth_token.expiry is not None and auth_token.expiry < timezone.now()


class SessionAuthentication(authentication.SessionAuthentication):
    def enforce_csrf(self, request: Request) -> None:
        # DRF's own request would try to parse the body, which the typed views do themselves.
        require_csrf_token(request._request)


def require_csrf_token(request: HttpRequest) -> None:
    try:
        authentication.SessionAuthentication().enforce_csrf(request)  # type: ignore[arg-type]
    except PermissionDenied as error:
        raise Refusal(403, "csrf", f"{error.detail} Reload the page and try again.") from None
