"""The provider, as the environment names it. The settings import this, so it needs no Django."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from hazardtree.model.faults import Fault, InputError

_PREFIX = "HAZARDTREE_SSO_"
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_DOMAIN = re.compile(r"[a-z0-9-]+(\.[a-z0-9-]+)+")
# The column in which an identity names its provider.
_LONGEST_ISSUER = 200


@dataclass(frozen=True)
class SignOn:
    """Without an invitation, `anyone` may create an account, or those with an address in `domains`."""

    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    name: str
    anyone: bool
    domains: frozenset[str]


def is_protected(url: str) -> bool:
    """Whether nobody on the network can answer in this address's place."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return False
    return (
        bool(parts.hostname)
        if parts.scheme == "https"
        else parts.scheme == "http" and parts.hostname in _LOOPBACK
    )


def read_sign_on(environment: Mapping[str, str] = os.environ) -> tuple[SignOn | None, bool]:
    """The provider, and whether it is the only way in."""

    def read(name: str) -> str:
        return environment.get(_PREFIX + name, "").strip()

    only = read("ONLY").lower() or "no"
    if only not in ("yes", "true", "1", "no", "false", "0"):
        raise _refusal("ONLY", f"is {only!r}, but must be yes or no")
    is_only = only in ("yes", "true", "1")
    needed = ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")
    if not (is_only or any(map(read, needed))):
        return None, False
    for name in needed:
        if not read(name):
            raise _refusal(name, "must be set too, for single sign-on")
    issuer = read("ISSUER").removesuffix("/.well-known/openid-configuration").rstrip("/")
    if not is_protected(issuer) or len(issuer) > _LONGEST_ISSUER:
        cause = f"must be like https://login.example.org/staff, with at most {_LONGEST_ISSUER} characters"
        raise _refusal("ISSUER", cause)
    admitted = read("NEW_ACCOUNTS").lower() or "invited"
    domains = [] if admitted in ("invited", "anyone") else [each.strip() for each in admitted.split(",")]
    if not all(map(_DOMAIN.fullmatch, domains)):
        cause = f"is {admitted!r}, but must be invited, anyone, or domains such as example.org,example.com"
        raise _refusal("NEW_ACCOUNTS", cause)
    name = read("NAME") or "single sign-on"
    client = read("CLIENT_ID"), read("CLIENT_SECRET")
    return SignOn(issuer, *client, name, admitted == "anyone", frozenset(domains)), is_only


def _refusal(name: str, cause: str) -> InputError:
    return InputError(Fault("environment", f"The environment variable {_PREFIX}{name} {cause}."))
