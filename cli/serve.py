"""`hazardtree serve`: migrates, then runs the web server, the workers and the embedded services."""

import argparse
import errno
import os
import shutil
import signal
import socket
import ssl
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from redis import RedisError

from cli import services
from cli.supervisor import Service, stop
from config import environment, folders
from config.data_version import WAIT_SECONDS, require_migrated
from config.redis_client import client
from config.setup import add_data_dir, keep_database_private, migrate, set_up
from hazardtree.model.faults import Fault, InputError

_EVERY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes a free one"
    )
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on; default 127.0.0.1")
    add_data_dir(parser)
    parser.add_argument(
        "--workers",
        type=int,
        default=min(max(os.cpu_count() or 1, 2), 16),
        metavar="N",
        help="processes for long runs; default one for each core",
    )
    parser.add_argument(
        "--only",
        choices=("web", "workers"),
        help="run just this part, and do not migrate; needs REDIS_URL",
    )


def run(options: argparse.Namespace) -> int:
    embedded = environment.redis_url() is None
    if options.only and embedded:
        raise InputError(
            Fault("no-redis", "--only needs REDIS_URL, through which the parts find each other.")
        )
    if options.workers < 1:
        raise InputError(Fault("workers", "--workers must be at least 1."))
    port = None if options.only == "workers" else _free_port(options.host, options.port)
    address = f"http://{_reachable(options.host, brackets=True)}:{port}"
    if port and options.host != "127.0.0.1" and not environment.public_url():
        os.environ["HAZARDTREE_URL"] = address
    # A line for each request would push the link out of a terminal.
    os.environ.setdefault("HAZARDTREE_LOG_LEVEL", "warning" if sys.stderr.isatty() else "info")
    set_up(options.data_dir)
    folder = folders.data_dir()

    signals: list[int] = []
    with folders.locked(folder, alone=embedded), ExitStack() as started:
        if options.only:
            keep_database_private()
            # Workers may come up before the database does, when their machines start together.
            require_migrated(WAIT_SECONDS if options.only == "workers" else 0)
        else:
            migrate(has_lock=True)
        _require_trusted_redis()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # Respect nohup.
                signal.signal(number, lambda number, frame: signals.append(number))
        running = []
        if embedded:
            started.callback(shutil.rmtree, folders.valkey_socket(folder).parent, ignore_errors=True)
            running += _start(started, [services.valkey(folder)])
        web = [services.web(folder, options.host, port)] if port else []
        workers = [] if options.only == "web" else services.workers(folder, options.workers)
        running += _start(started, web + workers)

        while port and not signals and not _listens(options.host, port):
            if web[0].has_ended():
                print("The web server could not start. The lines above say why.", file=sys.stderr)
                return 1
            time.sleep(0.05)
        if not signals:
            print(_greeting(address, folder) if port else "Hazardtree's workers are running.", flush=True)
        while not signals:
            for service in running:
                service.revive()
            time.sleep(0.25)
    return 0


def _require_trusted_redis() -> None:
    """A Redis that is down may come back. One whose certificate is refused would only fill the log."""
    if not settings.REDIS_URL.startswith("rediss://"):
        return
    try:
        client().ping()
    except RedisError as error:
        if isinstance(cause := error.__context__, ssl.SSLCertVerificationError):
            message = (
                f"The certificate of Redis is refused: {cause.verify_message.rstrip('.')}. REDIS_URL must "
                "use a host name that is on it, and HAZARDTREE_REDIS_CA must name a private CA's file."
            )
            raise InputError(Fault("redis", message)) from error


def _start(started: ExitStack, group: list[Service]) -> list[Service]:
    for service in group:
        service.start()
    started.callback(stop, group)
    return group


def _free_port(host: str, port: int) -> int:
    if not 0 <= port < 2**16:
        raise InputError(Fault("port", "--port must be between 0 and 65535."))
    try:
        with socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ) as probe:
            return int(probe.getsockname()[1])
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = (
                f"Port {port} is already in use on {host}. Stop the program that has it, "
                "or choose another with --port N (for make: make run PORT=N)."
            )
        else:
            message = f"Cannot listen on port {port} of {host}: {error.strerror}."
        raise InputError(Fault("port", message)) from error


def _reachable(host: str, brackets: bool = False) -> str:
    if host in _EVERY_ADDRESS:
        host = "::1" if ":" in host else "127.0.0.1"
    return f"[{host}]" if brackets and ":" in host else host


def _listens(host: str, port: int) -> bool:
    try:
        socket.create_connection((_reachable(host), port), timeout=1).close()
    except OSError:
        return False
    return True


def _greeting(address: str, folder: Path) -> str:
    from accounts.links import first_account_path

    address = settings.PUBLIC_URL or address
    lines = [f"Hazardtree is running at {address}/", f"Its data folder is {folder}. Ctrl-C stops it."]
    try:
        if link := first_account_path():
            lines += ["", "Create the first account with this link. It works once:", f"  {address}{link}"]
    except DatabaseError as error:
        raise InputError(Fault("database", f"Cannot open the database: {error}")) from error
    connection.close()
    return "\n".join(["", *lines, ""])
