"""Tokens for programs, and sessions that are guarded against requests which other sites forge."""

from typing import Any

from django.contrib.auth import get_user_model
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from knox import auth as knox
from knox.crypto import hash_token
from knox.models import get_token_model
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.request import Request

from api.compiled_queries import CompiledQuery, Slot, columns_of, instance_of
from api.errors import Refusal


@CompiledQuery
def _tokens_with(digest: Slot) -> QuerySet[Any, Any]:
    columns = [*columns_of(get_token_model()), *columns_of(get_user_model(), "user__")]
    return get_token_model().objects.filter(digest=digest).values_list(*columns)


class TokenAuthentication(knox.TokenAuthentication):
    def authenticate_credentials(self, token: bytes) -> Any:
        """Knox would fail on bytes that are not UTF-8, and read all the user's tokens on every request."""
        for row in _tokens_with(hash_token(token.decode())) if token.isalnum() else ():
            found = instance_of(get_token_model(), row)
            found.user = instance_of(get_user_model(), row[len(columns_of(get_token_model())) :])
            if found.expiry is None or found.expiry >= timezone.now():
                return self.validate_user(found)
        raise AuthenticationFailed("Invalid token.")


class SessionAuthentication(authentication.SessionAuthentication):
    def enforce_csrf(self, request: Request) -> None:
        # DRF's own request would try to parse the body, which the typed views do themselves.
        require_csrf_token(request._request)


def require_csrf_token(request: HttpRequest) -> None:
    try:
        authentication.SessionAuthentication().enforce_csrf(request)  # type: ignore[arg-type]
    except PermissionDenied as error:
        raise Refusal(403, "csrf", f"{error.detail} Reload the page and try again.") from None
