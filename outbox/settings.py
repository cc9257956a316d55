"""Django's mail settings, from the environment. Without `HAZARDTREE_MAIL_URL` no mail is sent."""

import os
from collections.abc import Mapping
from email.utils import parseaddr
from typing import Any
from urllib.parse import unquote, urlsplit

from hazardtree.model.faults import Fault, InputError

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


def mail_settings(environment: Mapping[str, str] = os.environ) -> dict[str, Any]:
    text = environment.get("HAZARDTREE_MAIL_URL")
    if not text:
        return {"EMAIL_HOST": ""}
    try:
        url = urlsplit(text)
        port = url.port or _PORTS[url.scheme]
        is_sound = url.scheme in _PORTS and url.hostname and url.path in ("", "/") and not url.query
    except (ValueError, KeyError):
        is_sound = False
    if not is_sound:
        raise _refusal(
            "HAZARDTREE_MAIL_URL must be like smtp+starttls://user:password@host:587, or begin with "
            "smtps:// or smtp://. Percent-encode its user name and password"
        )
    if url.password and url.scheme == "smtp":
        raise _refusal(
            "HAZARDTREE_MAIL_URL would send its password unencrypted. Begin it with smtp+starttls:// or smtps://"
        )
    sender = environment.get("HAZARDTREE_MAIL_FROM", "")
    if "@" not in parseaddr(sender)[1] or not sender.isprintable():
        raise _refusal("HAZARDTREE_MAIL_FROM must name the sender of mail, such as hazardtree@example.org")
    if not environment.get("HAZARDTREE_URL"):
        raise _refusal("HAZARDTREE_URL must be set too, since the links in mail are made from it")
    return {
        "EMAIL_HOST": url.hostname,
        "EMAIL_PORT": port,
        "EMAIL_HOST_USER": unquote(url.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(url.password or ""),
        "EMAIL_USE_TLS": url.scheme == "smtp+starttls",
        "EMAIL_USE_SSL": url.scheme == "smtps",
        "EMAIL_TIMEOUT": 20,
        "DEFAULT_FROM_EMAIL": sender,
    }


def _refusal(cause: str) -> InputError:
    return InputError(Fault("environment", f"The environment variable {cause}."))
