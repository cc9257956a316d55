"""Reads settings from environment variables, and refuses those that make no sense."""

import math
import os
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import dj_database_url

from hazardtree.model.faults import Fault, InputError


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
    return url or None


def database(folder: Path, pooled: bool) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": str(folder / "hazardtree.sqlite3"),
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
    options = found.setdefault("OPTIONS", {})
    options.setdefault("connect_timeout", 10)
    if pooled:
        options["pool"] = {"min_size": 2, "max_size": 12, "timeout": 20}
    return found


def _refusal(name: str, cause: str) -> InputError:
    return InputError(Fault("environment", f"The environment variable {name} {cause}."))
