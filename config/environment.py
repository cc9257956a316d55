"""Reads settings from environment variables, and refuses those that make no sense."""

import math
import os
import ssl
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

import dj_database_url

from hazardtree.model.faults import Fault, InputError

_CA = "HAZARDTREE_REDIS_CA"
_VERIFICATION = {"ssl_cert_reqs": ("required", "cert_required"), "ssl_check_hostname": ("true", "yes", "1")}
# A database whose machine has vanished is given up after ten seconds, not after the system's two hours.
_WATCHFUL = {
    "keepalives_idle": 5,
    "keepalives_interval": 1,
    "keepalives_count": 5,
    "tcp_user_timeout": 10_000,
}


def number(name: str, default: float) -> float:
    text = os.environ.get(name)
    if not text:
        return default
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise _refusal(name, f"is {text!r}, but must be a number above zero")
    return value


def public_url() -> SplitResult | None:
    text = os.environ.get("HAZARDTREE_URL")
    if not text:
        return None
    url = urlsplit(text.rstrip("/"))
    if url.scheme not in ("http", "https") or not url.hostname or url.path:
        raise _refusal("HAZARDTREE_URL", f"is {text!r}, but must be like https://hazardtree.example.org")
    return url


def redis_url() -> str | None:
    url = os.environ.get("REDIS_URL")
    if url and not url.startswith(("redis://", "rediss://", "unix://")):
        raise _refusal("REDIS_URL", "must be like redis://host:6379/0")
    return _verifying(url) if url and url.startswith("rediss://") else url or None


def _verifying(url: str) -> str:
    """The demands go into the address, so that no client can be made without them.

    Left to itself, Celery accepts any certificate.
    """
    address, _, query = url.partition("?")
    options = dict(parse_qsl(query))
    for name, (demanded, *synonyms) in _VERIFICATION.items():
        if options.get(name, demanded).lower() not in (demanded, *synonyms):
            cause = f"turns off the check of the certificate. Remove {name}, and name a private CA in {_CA}"
            raise _refusal("REDIS_URL", cause)
        options[name] = demanded
    if file := os.environ.get(_CA) or options.get("ssl_ca_certs"):
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(file)
        except OSError as error:
            cause = f"names {file}, which is not a readable file of certificates in PEM format"
            raise _refusal(_CA if os.environ.get(_CA) else "REDIS_URL", cause) from error
        options["ssl_ca_certs"] = str(Path(file).resolve())
    return f"{address}?{urlencode(options)}"


def database(folder: Path, pooled: bool) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": str(folder / "hazardtree.sqlite3"),
            # Opening the file means reading all its tables' definitions.
            "CONN_MAX_AGE": None if pooled else 0,
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    if not url.startswith(("postgres://", "postgresql://")):
        raise _refusal("DATABASE_URL", "must be like postgresql://user:password@host/database")
    try:
        found: dict[str, Any] = dict(dj_database_url.parse(url, conn_health_checks=True))
    except ValueError as error:
        raise _refusal("DATABASE_URL", "cannot be read. Percent-encode its password") from error
    options = {"connect_timeout": 3 if pooled else 10, "prepare_threshold": 2, **_WATCHFUL}
    found["OPTIONS"] = options = options | found.get("OPTIONS", {})
    if not isinstance(options["prepare_threshold"], int):
        if options["prepare_threshold"] != "none":
            raise _refusal("DATABASE_URL", "has a prepare_threshold that is neither a count nor none")
        options["prepare_threshold"] = None
    if pooled:
        found["ENGINE"] = "config.postgresql"
    return found


def _refusal(name: str, cause: str) -> InputError:
    return InputError(Fault("environment", f"The environment variable {name} {cause}."))
