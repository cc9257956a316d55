"""Talking to the provider: the authorization code flow, with PKCE and a nonce, by allauth.

Import this when it is first needed. A server without single sign-on should not load an HTTP client.
"""

import logging
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import msgspec
from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.db import connection
from django.http import HttpRequest
from requests import RequestException

from accounts.sign_on.configuration import SignOn, is_protected
from accounts.sign_on.identities import Identity
from api.errors import Refusal

logger = logging.getLogger(__name__)

RETURN_PATH = "/sign-on"
# allauth takes the provider's answers as they come, so a malformed one can raise any of these.
_UNUSABLE = (
    OAuth2Error,
    ImproperlyConfigured,
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    OverflowError,
)


class _Endpoints(OpenIDConnectOAuth2Adapter):
    def __init__(self, provider: "Provider") -> None:
        super().__init__(provider.request, provider.sub_id)
        self.provider = provider

    def get_provider(self) -> "Provider":
        return self.provider

    def get_callback_url(self, request: HttpRequest, app: object) -> str:
        return f"{settings.PUBLIC_URL or request.build_absolute_uri('/').rstrip('/')}{RETURN_PATH}"

    @cached_property
    def openid_config(self) -> dict[str, Any]:
        """It is TLS that vouches for the ID token (OpenID Connect Core 1.0, section 3.1.3.7)."""
        found: dict[str, Any] = super().openid_config
        if found["issuer"].rstrip("/") != self.provider_id:
            raise OAuth2Error(f"The provider calls itself {found['issuer']!r}, not {self.provider_id!r}")
        needed = [found["authorization_endpoint"], found["token_endpoint"]]
        for address in (*needed, found.get("userinfo_endpoint", self.provider_id)):
            if not is_protected(address):
                raise OAuth2Error(f"The provider names {address!r}, which is not an https address")
        return found


class Provider(OpenIDConnectProvider):
    def __init__(self, request: HttpRequest, sign_on: SignOn) -> None:
        # Identities are stored under the issuer, so another provider's numbering opens no account.
        app = SocialApp(
            provider=self.id,
            provider_id=sign_on.issuer,
            name=sign_on.name,
            client_id=sign_on.client_id,
            secret=sign_on.client_secret,
            settings={"server_url": sign_on.issuer, "oauth_pkce_enabled": True},
        )
        super().__init__(request, app=app)
        self.endpoints = _Endpoints(self)

    def get_oauth2_adapter(self, request: HttpRequest) -> _Endpoints:
        return self.endpoints

    def begin(self, errand: dict[str, Any]) -> str:
        """Where to send the browser. `errand` waits in its session for its return."""
        with _asking():
            self.endpoints.get_client(self.request, self.app)
        nonce = secrets.token_urlsafe(24)
        answer = self.redirect(self.request, "login", data=errand, auth_params={"nonce": nonce}, nonce=nonce)
        # allauth appends "?" even to an address that has a query of its own.
        address = self.endpoints.authorize_url
        return f"{address}{'&' if '?' in address else '?'}{answer.url.rpartition('?')[2]}"

    def finish(self, state: str, code: str) -> tuple[Identity, dict[str, Any]]:
        """Who has signed on, and the errand. Each `state` works once, and only in its own browser."""
        if not code:
            raise Refusal(403, "not-signed-on", "The sign-on was cancelled, or the provider refused it.")
        try:
            begun = self.unstash_redirect_state(self.request, state)
        except PermissionDenied:
            message = "This sign-on was begun in another browser, or too long ago. Try again."
            raise Refusal(400, "bad-state", message) from None
        endpoints = self.endpoints
        with _asking():
            client = endpoints.get_client(self.request, self.app)
            answer = client.get_access_token(code, pkce_code_verifier=begun["pkce_code_verifier"])
            endpoints.did_fetch_access_token = True
            self.app.settings["fetch_userinfo"] = "userinfo_endpoint" in endpoints.openid_config
            login = endpoints.complete_login(
                self.request, self.app, endpoints.parse_token(answer), response=answer
            )
            return _identity(login.account.extra_data, begun["nonce"]), begun["data"]


class _Claims(msgspec.Struct):
    sub: str
    nonce: str | None = None
    name: str | None = None
    preferred_username: str | None = None
    email: str | None = None
    email_verified: bool | str | None = None


def _identity(answers: dict[str, Any], nonce: str) -> Identity:
    token = msgspec.convert(answers["id_token"], _Claims)
    details = msgspec.convert(answers.get("userinfo", answers["id_token"]), _Claims)
    if token.nonce != nonce:
        raise OAuth2Error("The ID token belongs to another sign-on")
    if details.sub != token.sub or not token.sub.isprintable():
        raise OAuth2Error("The ID token and the user's details do not name one subject")
    # An address and the word that it is verified must come from the same answer.
    mail = details if details.email else token
    return Identity.cleaned(
        token.sub,
        details.preferred_username or token.preferred_username or "",
        details.name or token.name or "",
        mail.email or "",
        mail.email_verified in (True, "true"),
    )


@contextmanager
def _asking() -> Iterator[None]:
    if not connection.in_atomic_block:
        connection.close()  # A provider that hangs must not use up the pool that edits need.
    try:
        yield
    except RequestException as error:
        logger.warning("The provider of single sign-on does not answer: %s", error)
        message = "The provider of single sign-on does not answer. Try again later, or tell an administrator."
        raise Refusal(424, "provider-down", message) from None
    except _UNUSABLE as error:
        logger.warning("Single sign-on has failed: %r, from %r", error, error.__cause__)
        message = "The provider's answer cannot be used. Try again. The server's log has the cause."
        raise Refusal(424, "provider-answer", message) from None
