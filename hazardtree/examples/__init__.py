"""Example projects. Each names the work that it follows, and says which figures are illustrative."""

from importlib.resources import files

import msgspec

from hazardtree.model.faults import Fault, InputError
from hazardtree.model.ids import with_ids
from hazardtree.model.project import Model

EXAMPLES = (
    "methane-explosion",
    "gas-and-dust-explosion",
    "underground-fire",
    "gassing",
    "dust-explosion",
    "gravity-dam",
    "tractor-roll-over",
)


def load_example(slug: str) -> Model:
    """The example named by one of `EXAMPLES`."""
    if slug not in EXAMPLES:
        message = f'There is no example "{slug}". The examples are {", ".join(EXAMPLES)}.'
        raise InputError(Fault("unknown-example", message))
    content = msgspec.json.decode(files(__name__).joinpath(f"{slug}.json").read_bytes())
    del content["format"]
    return with_ids(msgspec.convert(content, Model))
