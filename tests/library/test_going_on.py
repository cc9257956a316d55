"""An analysis that is stopped again and again goes on from its notes, and ends as if it never had been."""

from collections import Counter

import msgspec
import numpy as np
import pytest

from hazardtree.engine.monitor import Cancelled, Monitor
from hazardtree.methods.analysis import analyze
from hazardtree.methods.limit_states import joint_states
from hazardtree.methods.sampling import simulation, uncertainty
from hazardtree.methods.settings import Settings
from hazardtree.model.project import Model


def model_of(*leaves, **more):
    events = [{"id": f"L{n}", "model": leaf} for n, leaf in enumerate(leaves)]
    top = {"id": "top", "gate": "atleast", "k": 2, "inputs": [event["id"] for event in events]}
    return msgspec.convert({"trees": [{"top": "top"}], "events": [top, *events], **more}, Model)


SPREAD = {"uncertainty": {"type": "lognormal", "error_factor": 5}}
DEMANDS = model_of(*({"type": "probability", "value": value} | SPREAD for value in (0.02, 0.03, 0.04)))
REPAIRED = model_of(*[{"type": "repairable", "rate": 1e-4, "repair_rate": 0.1} | SPREAD] * 3)


def loads(reach):
    """The root has no value in a few trials, which are counted apart."""
    return model_of(
        *({"type": "limit-state", "margin": f"{reach} - x{n} + 0 * sqrt(x0 + 3.9)"} for n in range(3)),
        variables=[{"id": f"x{n}", "distribution": {"type": "normal", "mean": 0, "sd": 1}} for n in range(3)],
    )


CASES = {
    "simulation": (DEMANDS, Settings(simulate=30_000)),
    "uncertainty": (DEMANDS, Settings(uncertainty=40_000)),
    "two spreads, then a simulation": (REPAIRED, Settings(uncertainty=9000, simulate=10_000)),
    "uncertainty of an approximation": (DEMANDS, Settings(uncertainty=40_000, approximate=True)),
    "plain limit states": (loads(1), Settings(trials=40_000, limit_state_method="monte-carlo")),
    "weighted, to a precision": (loads(2), Settings(precision=0.05, limit_state_method="rare-event")),
}


class Interrupter(Monitor):
    """Stops the analysis at the first report after each note, and keeps the notes only as bytes."""

    def __init__(self):
        self.kept, self.noted = {}, None

    def recall(self, name):
        return msgspec.msgpack.decode(self.kept[name]) if name in self.kept else None

    def note(self, name, state):
        self.noted = name, state

    def report(self, progress):
        if self.noted:
            (name, state), self.noted = self.noted, None
            self.kept[name] = msgspec.msgpack.encode(state(), enc_hook=lambda each: np.asarray(each).tolist())
            raise Cancelled


@pytest.fixture
def computed(monkeypatch):
    """Makes chunks small, and counts how often each is computed."""
    monkeypatch.setattr(simulation, "_CHUNK_NANOSECONDS", 1)
    monkeypatch.setattr(uncertainty, "_CHUNK_NANOSECONDS", 1)
    monkeypatch.setattr(joint_states, "MOST_STATES", 4)  # So that the table is thinned at random.
    counts = Counter()

    def map_chunks(self, chunks, compute):
        for chunk in chunks:
            counts[chunk.kind, chunk.index] += 1
            yield compute(chunk)

    monkeypatch.setattr(Monitor, "map_chunks", map_chunks)
    return counts


def bits(result):
    result.seconds = 0.0
    return msgspec.json.encode(result)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_the_result_is_the_same_to_the_last_bit_and_no_chunk_is_done_twice(case, computed):
    expected = bits(analyze(*CASES[case]))
    needed = computed.copy()
    computed.clear()

    monitor, stops, result = Interrupter(), 0, None
    while result is None:
        try:
            result = analyze(*CASES[case], monitor)
        except Cancelled:
            stops += 1
    assert bits(result) == expected
    assert computed == needed
    assert stops == needed.total() > 2
