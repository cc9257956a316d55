"""Stores how far a run's loops over chunks have come, for whichever worker gets the run next."""

import logging
import time
import zlib
from collections.abc import Callable
from uuid import UUID

import msgspec
from django.db import Error as DatabaseError
from django.db import transaction

import hazardtree
from analysis.models import ACTIVE, Checkpoint, Run
from hazardtree.engine.monitor import Tally
from hazardtree.methods.verdict.rule import RULES

logger = logging.getLogger(__name__)

_SAVE_SECONDS = 1.0
_WORK_PER_SAVE = 50


class Checkpoints:
    """`secured` is how many seconds of this attempt's work the notes stand for."""

    def __init__(self, run_id: UUID) -> None:
        self._run_id = run_id
        self._unsaved: dict[str, Callable[[], Tally]] = {}
        self._since = time.monotonic()
        self._due = self._since + _SAVE_SECONDS
        self.secured = 0.0

    def recall(self, name: str) -> Tally | None:
        found = Checkpoint.objects.filter(run=self._run_id, name=_versioned(name)).first()
        self._since = time.monotonic()
        if found is None:
            return None
        logger.info("Going on", extra={"fields": {"chunks": found.chunks}})
        return msgspec.msgpack.decode(zlib.decompress(found.state), type=Tally)

    def note(self, name: str, state: Callable[[], Tally]) -> None:
        self._unsaved[name], now = state, time.monotonic()
        self.secured, self._since = self.secured + now - self._since, now

    def save_if_due(self) -> None:
        if (started := time.monotonic()) > self._due and self._unsaved:
            self.save()
            self._due = started + max(_SAVE_SECONDS, _WORK_PER_SAVE * (time.monotonic() - started))

    def save(self) -> bool:
        """Also for a run that this worker has just lost: the same chunks give the same sums anywhere."""
        try:
            for name, state in list(self._unsaved.items()):
                self._store(_versioned(name), state())
                del self._unsaved[name]
        except DatabaseError as error:
            logger.warning("The database took no checkpoint: %s", error)
        return not self._unsaved

    def _store(self, name: str, state: Tally) -> None:
        # Unlike JSON, this keeps every float as it is, infinities too.
        data = zlib.compress(msgspec.msgpack.encode(state, enc_hook=lambda array: array.tolist()), level=1)
        fields = {"chunks": state["chunks"], "state": data}
        with transaction.atomic():
            run = Run.objects.filter(pk=self._run_id, status__in=ACTIVE).select_for_update()
            if run.values_list("pk").first():
                stored = Checkpoint.objects.filter(run=self._run_id, name=name)
                if not stored.filter(chunks__lt=state["chunks"]).update(**fields) and not stored.exists():
                    Checkpoint.objects.create(run_id=self._run_id, name=name, **fields)


def _versioned(name: str) -> str:
    """Another version might draw other numbers from the same seed."""
    return f"{hazardtree.__version__} {RULES} {name}"
