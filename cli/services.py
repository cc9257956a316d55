"""The programs that make up a server."""

import os
import sys
from pathlib import Path

import hazardtree
from cli.supervisor import Service
from config import folders
from config.valkey import valkey_command

# Short runs share the cores rather than wait for each other, so there are more of these than cores.
_SHORT_PROCESSES = 4
_REPORT_PROCESSES = 2


def valkey(folder: Path) -> Service:
    return Service("embedded Valkey", valkey_command(folders.valkey_socket(folder)), folder, {})


def web(folder: Path, host: str, port: int) -> Service:
    command = [
        *(sys.executable, "-m", "uvicorn", "config.asgi:application", "--host", host, "--port", str(port)),
        *("--no-access-log", "--no-server-header", "--log-level", "warning", "--lifespan", "on"),
        *("--timeout-keep-alive", "75", "--timeout-graceful-shutdown", "2"),
        # Live updates are small, and each would be compressed anew for every socket.
        *("--ws-per-message-deflate", "false"),
    ]
    variables = _variables(folder)
    # A process uses one core. SQLite has one writer, so a second would only wait.
    if os.environ.get("DATABASE_URL") and "WEB_CONCURRENCY" not in os.environ:
        variables["WEB_CONCURRENCY"] = "2"
    return Service("web server", command, folder, variables)


def workers(folder: Path, long_processes: int) -> list[Service]:
    """Each queue has processes of its own, so that no kind of job ever waits behind another."""
    return [
        _worker(folder, "short", _SHORT_PROCESSES, niceness=0),
        _worker(folder, "long", long_processes, niceness=10),
        _worker(folder, "reports", _REPORT_PROCESSES, niceness=5),
    ]


def _worker(folder: Path, queue: str, processes: int, niceness: int) -> Service:
    command = [
        *(sys.executable, "-m", "celery", "--quiet", "--app", "config.celery"),
        *("worker", "--queues", queue, "--concurrency", str(processes), "--hostname", f"{queue}@%h"),
        *("--without-gossip", "--without-mingle", "--without-heartbeat"),
    ]
    return Service(f"worker for the {queue} queue", command, folder, _variables(folder), niceness)


def _variables(folder: Path) -> dict[str, str]:
    variables = {
        "HAZARDTREE_DATA_DIR": str(folder),
        # The work is spread over processes. Threads would only compete with them, and fork badly.
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
    }
    if "HAZARDTREE_FRONTEND" in os.environ:
        variables["HAZARDTREE_FRONTEND"] = str(folders.frontend_dir())
    if "NUMBA_CACHE_DIR" not in os.environ and not os.access(Path(hazardtree.__file__).parent, os.W_OK):
        variables["NUMBA_CACHE_DIR"] = str(folder / "kernels")
    return variables
