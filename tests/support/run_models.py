"""Models for tests of runs, with probabilities that can be worked out on paper."""


def _leaf(name, probability, label=""):
    return {"id": name, "label": label, "model": {"type": "probability", "value": probability}}


COOLING = {
    "format": "hazardtree/1",
    "name": "Cooling",
    "trees": [{"id": "cooling", "top": "loss", "name": "Loss of cooling", "target": 0.05}],
    "events": [
        {"id": "loss", "label": "No flow", "gate": "or", "inputs": ["valve", "pumps"]},
        {"id": "pumps", "label": "Both pumps fail", "gate": "and", "inputs": ["first", "second"]},
        _leaf("valve", 0.01, "Valve sticks"),
        _leaf("first", 0.1, "First pump fails"),
        _leaf("second", 0.2, "Second pump fails"),
    ],
}


def cooling_probability(valve=0.01):
    return 1 - (1 - valve) * (1 - 0.1 * 0.2)


# Wide enough for a simulation to take its time.
PAIRS = {
    "format": "hazardtree/1",
    "name": "Pairs",
    "trees": [{"id": "pairs", "top": "any"}],
    "events": [
        {"id": "any", "gate": "or", "inputs": [f"pair{n}" for n in range(100)]},
        *({"id": f"pair{n}", "gate": "and", "inputs": [f"a{n}", f"b{n}"]} for n in range(100)),
        *(_leaf(f"{side}{n}", 0.1) for side in "ab" for n in range(100)),
    ],
}
PAIRS_PROBABILITY = 1 - 0.99**100


def set_probability(event, value):
    return {"op": "update", "event": event, "set": {"model": {"type": "probability", "value": value}}}


def set_label(event, label):
    return {"op": "update", "event": event, "set": {"label": label}}
