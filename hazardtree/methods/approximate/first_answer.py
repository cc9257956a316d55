"""An estimate to show while an exact diagram takes long. It has no effect on the result."""

import math
import time
from contextlib import suppress
from typing import TYPE_CHECKING

from msgspec.structs import replace

from hazardtree.engine.monitor import Monitor, OverBudget, Progress
from hazardtree.methods.problem import Problem
from hazardtree.methods.settings import Settings

if TYPE_CHECKING:
    from hazardtree.methods.approximate.open_states import OpenStates

_PATIENCE_SECONDS = 4.0
# After each pause it samples on for a tenth as long.
_PAUSE_SECONDS, _SAMPLING_SECONDS = 0.5, 0.05


class FirstAnswer(Monitor):
    """Passes progress on. Once the wait is long, each report carries the estimate, which keeps narrowing."""

    def __init__(self, monitor: Monitor, problem: Problem, settings: Settings) -> None:
        self._monitor, self._problem, self._settings = monitor, problem, settings
        self.shelf = monitor.shelf
        self._sample: OpenStates | None = None
        self._proved = 0.0
        self._answer: Progress | None = None
        # A plain monitor shows nothing.
        self._due = math.inf if type(monitor) is Monitor else time.monotonic() + _PATIENCE_SECONDS

    def report(self, progress: Progress) -> None:
        if progress.stage.startswith("Building"):
            if time.monotonic() > self._due:
                self._due = math.inf
                with suppress(OverBudget, MemoryError):
                    self._refine()
            if self._answer and self._answer.estimate:
                progress = replace(self._answer, stage=progress.stage, fraction=progress.fraction)
        self._monitor.report(progress)

    def _refine(self) -> None:
        if sample := self._sample:
            until = time.monotonic() + _SAMPLING_SECONDS
            while time.monotonic() < until:
                sample.draw()
        else:
            sample = self._sample = self._glance()
        self._answer = sample.progress(self._proved)
        if sample.gap:
            self._due = time.monotonic() + _PAUSE_SECONDS

    def _glance(self) -> "OpenStates":
        from hazardtree.methods.approximate.stand_in import GLANCE, StandIn

        problem = self._problem
        found = StandIn(problem.graph, problem.p, problem.q, GLANCE, self._settings, self._monitor)
        self._proved = found.proved
        return found.sample
