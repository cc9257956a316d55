"""Times one analysis by Hazardtree, or one whole command."""

import multiprocessing
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from hazardtree.formats.files import read
from hazardtree.methods.analysis import analyze
from hazardtree.methods.results.result import Result
from hazardtree.methods.settings import Settings


class Run(NamedTuple):
    """`megabytes` is the peak resident memory of the process."""

    result: Result
    megabytes: float

    @property
    def seconds(self) -> float:
        return self.result.seconds

    @property
    def complete(self) -> bool:
        return all(warning.code != "withheld" for warning in self.result.warnings)


def run(path: Path, settings: Settings) -> Run:
    """In a forked process, which has its own peak of memory and needs no start-up."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(_run, path, settings).result()


def command_seconds(*command: str | Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def hazardtree_seconds(*arguments: str | Path) -> float:
    """The whole process of `hazardtree analyze`."""
    return command_seconds(Path(sys.executable).with_name("hazardtree"), "analyze", "--json", *arguments)


def _run(path: Path, settings: Settings) -> Run:
    result = analyze(read([path]).model, settings)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    result.events, result.gates = {}, {}
    return Run(result, peak * (1 if sys.platform == "darwin" else 1024) / 1e6)
