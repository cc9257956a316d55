"""The JSON Schema of the model file. Running this module prints it."""

import json
import sys

import msgspec

from hazardtree.model.project import FORMAT, MAX_EVENTS, Model


def schema_text() -> str:
    _, parts = msgspec.json.schema_components([Model], ref_template="#/$defs/{name}")
    model = parts.pop("Model")
    model["properties"]["events"]["maxItems"] = MAX_EVENTS
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **model,
        "title": "Hazardtree model file",
        "properties": {"$schema": {"type": "string"}, "format": {"const": FORMAT}, **model["properties"]},
        "required": ["format"],
        "$defs": dict(sorted(parts.items())),
    }
    return json.dumps(schema, ensure_ascii=False, indent=2) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(schema_text().encode())
