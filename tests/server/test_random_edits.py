"""Long random sessions, against a naive second implementation and the library's check of a whole model."""

import copy
import random

import pytest

from hazardtree.model.validation import find_faults
from tests.support.api import (
    SMALL_TREE,
    as_model,
    create,
    delete,
    link,
    patched,
    probability,
    rename,
    unlink,
    update,
)
from trees.access import get_project
from trees.snapshots import load_top

NAMES = ["TOP", "G1", "G2", "G3", "G4", "A", "B", "C", "D"]


def random_operation(rng, model):
    present = [event["id"] for event in model["events"]]
    gate = rng.choice([event["id"] for event in model["events"] if event.get("gate")] or NAMES)
    one, free = rng.choice(present), rng.choice([name for name in NAMES if name not in present] or NAMES)
    return rng.choice(
        [
            create(free, gate="or", inputs=rng.sample(present, min(2, len(present)))),
            create(free, **probability(0.25)),
            update(one, label=str(rng.random())),
            update(gate, inputs=rng.sample(present, min(2, len(present)))),
            delete(one),
            rename(one, free),
            link(gate, one),
            link(gate, one, index=rng.randrange(3)),
            unlink(gate, one),
        ]
    )


def naive_outcome(model, operations):
    """None where the change must be refused."""
    model = copy.deepcopy(model)
    for operation in operations:
        name, verb = operation["event"], operation["op"]
        events = {event["id"]: event for event in model["events"]}
        if (name in events) == (verb == "create"):
            return None
        if verb == "create":
            model["events"].append({"id": name, **copy.deepcopy(operation["set"])})
        elif verb == "update":
            events[name].update(copy.deepcopy(operation["set"]))
        elif verb in ("link", "unlink"):
            inputs, other = events[name].setdefault("inputs", []), operation["input"]
            if other in inputs and (verb == "unlink" or "index" in operation):
                inputs.remove(other)
            if verb == "link" and other not in inputs:
                inputs.insert(operation.get("index", len(inputs)), other)
        elif verb == "delete":
            model["events"].remove(events[name])
            for event in model["events"]:
                event["inputs"] = [each for each in event.get("inputs", []) if each != name]
        else:
            new = operation["to"]
            if new != name and new in events:
                return None
            events[name]["id"] = new
            for event in model["events"]:
                event["inputs"] = list(
                    dict.fromkeys(new if each == name else each for each in event.get("inputs", []))
                )
            for tree in model["trees"]:
                tree["top"] = new if tree["top"] == name else tree["top"]
    return None if find_faults(as_model(model)) else as_model(model)


@pytest.mark.parametrize("seed", range(3))
def test_a_random_session(me, project, seed):
    rng = random.Random(seed)
    mirror, history, refused = SMALL_TREE, [None, as_model(SMALL_TREE)], 0
    for _ in range(70):
        revision, dice = len(history) - 1, rng.random()
        if dice < 0.08:
            wanted = rng.randint(1, revision)
            response, expected = me.post("restore/", {"revision": wanted}), history[wanted]
        elif dice < 0.2 and revision > 1:
            response, expected = me.undo({"revision": revision}), history[-2]
        elif dice < 0.3 and revision > 2:
            response = me.undo({"revision": rng.randint(2, revision - 1)})
            if response.status_code == 409:
                continue
            expected = as_model(me.model)
            assert not find_faults(expected)
        else:
            operations = [random_operation(rng, mirror) for _ in range(rng.choice([1, 1, 2, 4]))]
            response, expected = me.send(*operations, base=revision), naive_outcome(mirror, operations)
            if expected is None:
                assert response.status_code == 400, operations
                refused += 1
                continue
        assert response.status_code == 201, response.json()
        mirror = patched(mirror, response.json()["patch"])
        assert as_model(mirror) == expected == as_model(me.model)
        history.append(expected)
    assert refused > 3 < len(history)
    for revision in range(1, len(history), 4):
        assert as_model(me.get(f"?revision={revision}")["model"]) == history[revision]
    project = get_project(me.caller.user, project.pk)
    assert project.event_count == len(history[-1].events)
    assert not find_faults(load_top(project))
