import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from cli.supervisor import Service, stop
from tests.support.waiting import wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has these settings.")

_WEB_PROCESS = """
import os, sys
from config.affinity import take_a_core
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
take_a_core()
print(*os.sched_getaffinity(0), flush=True)
sys.stdin.read()
"""


@pytest.mark.skipif(not Path("/proc/self/autogroup").exists(), reason="The kernel has no autogroups.")
def test_a_nice_service_yields_to_other_sessions_too(tmp_path):
    own = Path("/proc/self/autogroup").read_text()
    service = Service("sleeper", ["sleep", "60"], tmp_path, {}, niceness=7)
    service.start()
    try:
        pid, niceness = service.process.pid, min(os.nice(0) + 7, 19)
        wait_until(lambda: os.getpriority(os.PRIO_PROCESS, pid) == niceness, "its niceness")
        assert Path(f"/proc/{pid}/autogroup").read_text().split()[1:] == ["nice", "7"]
        assert Path("/proc/self/autogroup").read_text() == own
    finally:
        stop([service])


def test_web_processes_take_a_core_each_if_there_are_as_many():
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        pytest.skip("This machine has one core.")

    with ExitStack() as running:

        def start(processes):
            env, pipes = os.environ | {"WEB_CONCURRENCY": processes}, subprocess.PIPE
            process = subprocess.Popen(
                [sys.executable, "-c", _WEB_PROCESS], stdin=pipes, stdout=pipes, env=env
            )
            running.enter_context(process)
            return process, sorted(map(int, process.stdout.readline().split()))

        assert start("1")[1] == start("3")[1] == cores
        first, taken = start("2")
        assert taken + start("2")[1] == cores
        first.kill()
        first.wait()
        assert start("2")[1] == taken
