"""A wide project, and changes that each touch a large share of it."""

from tests.support.models import leaf_as_json


def wide_project(size, prefix="E"):
    """`size` leaves under one gate. A fifth have a parameter, and an effect of one measure."""
    names = [f"{prefix}{n}" for n in range(size)]
    special = range(size // 5)
    return {
        "name": "Wide",
        "trees": [{"id": "main", "top": "TOP"}],
        "events": [
            {"id": "TOP", "gate": "or", "inputs": names},
            {"id": "SIDE", "gate": "or"},
            {"id": "OWN"},
            *(leaf_as_json(name, f"p{n} * all" if n in special else 1e-6) for n, name in enumerate(names)),
        ],
        "parameters": [{"id": "all", "value": 1.0}, *({"id": f"p{n}", "value": 1e-6} for n in special)],
        "measures": [
            {"id": "m", "cost": 1.0, "effects": [{"event": names[n], "factor": 0.5} for n in special]}
        ],
    }


def _op(verb, event, **more):
    return {"op": verb, "event": event, **more}


def _each_leaf(operations):
    return lambda size: [step for n in range(size) for step in operations(n, f"E{n}")]


_NEW_VALUE = {"model": {"type": "probability", "value": 0.5}}

BULK_CHANGES = {
    "rename every input": _each_leaf(lambda n, name: [_op("rename", name, to=f"R{n}")]),
    "delete every input": _each_leaf(lambda n, name: [_op("delete", name)]),
    "move every input to another gate": _each_leaf(
        lambda n, name: [_op("unlink", "TOP", input=name), _op("link", "SIDE", input=name)]
    ),
    "reverse the inputs one by one": _each_leaf(lambda n, name: [_op("link", "TOP", input=name, index=0)]),
    "change every number, as a library does": _each_leaf(
        lambda n, name: [_op("update", name, set=_NEW_VALUE)]
    ),
    "replace inputs one by one, and relabel their gate": lambda size: [
        step
        for n in range(size // 2)
        for step in (
            _op("delete", f"E{n}"),
            _op("create", f"N{n}"),
            _op("link", "TOP", input=f"N{n}", index=n),
            _op("update", "TOP", set={"label": str(n)}),
        )
    ],
    "rename every parameter": lambda size: [
        {"op": "rename", "parameter": f"p{n}", "to": f"q{n}"} for n in range(size // 5)
    ],
    "rename a parameter that many use": lambda size: [{"op": "rename", "parameter": "all", "to": "every"}],
}
"""Each gives the operations for a project of that size. None touches the event OWN."""
