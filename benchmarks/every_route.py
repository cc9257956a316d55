"""Schemathesis tries every route of a server of its own, alone and in sequences. None may answer 5xx.

Random ids would get no further than 404, so the schema that it is given names things that exist.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from benchmarks.team_server import SQLITE, databases, serving
from tests.support.full_model import FULL
from tests.support.remote import answer, edit, finished_run, import_model, start_run
from tests.support.run_models import COOLING, set_label
from tests.support.server import Server

CALLER = "tester"
_LONGEST_WAIT = 0.3


def _fill(server: Server) -> dict[str, list[Any]]:
    """The name of a parameter or a field → values that mean something."""
    with server.client(CALLER) as me, server.client("colleague") as colleague:
        plain, full = import_model(me, COOLING), import_model(me, {"format": "hazardtree/1", **FULL})
        root = f"projects/{plain}/"
        secrets = [answer(me.post(f"{root}invitations/", json={"role": "editor"})) for _ in range(3)]
        tokens = [each["path"].partition("#")[2] for each in secrets]
        answer(colleague.post("invitation/accept/", json={"token": tokens[0]}))
        edit(me, plain, set_label("valve", "Stuck"), {"op": "create", "event": "A"})
        thread = answer(me.post(f"{root}threads/", json={"event": "valve", "text": "Why, @colleague?"}))
        runs = [start_run(me, plain, importance=True, cut_sets=5), start_run(me, plain, simulate=1000)]
        for run in runs:
            finished_run(me, run)
        reviews = [
            answer(asker.post(f"{root}reviews/", json={"name": "Design", "reviewers": [reviewer]}))["id"]
            for asker, reviewer in ((me, "colleague"), (colleague, CALLER), (me, "colleague"))
        ]
        answer(colleague.post(f"reviews/{reviews[0]}/decisions/", json={"decision": "approve"}))
        library = answer(me.post("libraries/", json={"name": "Pumps"}))["id"]
        events = ["valve", "pumps", "loss", "TOP", "A"]
        return dict.fromkeys(("event", "input", "top", "part", "to"), events) | {
            "project_id": [plain, full, library],
            "run_id": runs,
            "review_id": reviews,
            "thread_id": [thread["id"]],
            "comment_id": [thread["comments"][0]["id"]],
            "invitation_id": [secrets[1]["id"]],
            "version_id": [answer(me.post(f"{root}versions/", json={"name": "Draft"}))["id"]],
            "user_id": [answer(colleague.get("session/"))["user"]["id"]],
            "token": tokens[2:],
            "reviewers": [["colleague"]],
            "library": [library],
            "name": ["events"],
            **{name: [1, 2] for name in ("revision", "base_revision", "since", "from")},
        }


def _plausible_operations(events: list[str]) -> dict[str, Any]:
    name, text = {"enum": [*events, "new"]}, {"type": "string"}
    fields = {"label": text, "k": {"type": "integer"}, "model": {"$ref": "#/components/schemas/Probability"}}
    values = {"set": {"type": "object", "properties": fields, "additionalProperties": False}}
    verbs: dict[str, dict[str, Any]] = {
        "create": values,
        "update": values,
        "delete": {},
        "rename": {"to": text},
    }
    verbs |= {"link": {"input": name}, "unlink": {"input": name}}
    forms = [{"op": {"const": verb}, "event": name, **more} for verb, more in verbs.items()]
    each = [
        {"type": "object", "properties": f, "required": list(f), "additionalProperties": False} for f in forms
    ]
    return {"type": "array", "minItems": 1, "maxItems": 3, "items": {"anyOf": each}}


def _with_known_values(schema: dict[str, Any], known: dict[str, list[Any]]) -> dict[str, Any]:
    def widened(name: str, shape: dict[str, Any]) -> dict[str, Any]:
        return {"anyOf": [{"enum": known[name]}, shape]} if name in known else shape

    for operation in (each for methods in schema["paths"].values() for each in methods.values()):
        for parameter in operation.get("parameters", ()):
            name = parameter["name"]
            if name == "wait":
                parameter |= {"required": True, "schema": {"type": "number", "maximum": _LONGEST_WAIT}}
            elif parameter["in"] == "path" and name in known:
                parameter["schema"] = {"type": parameter["schema"]["type"], "enum": known[name]}
            else:
                parameter["schema"] = widened(name, parameter["schema"])
    shapes = schema["components"]["schemas"]
    # Of all the kinds, an operation must name exactly one, which chance would hardly ever do.
    change = shapes["NewChange"]["properties"]
    change["operations"] = {"anyOf": [_plausible_operations(known["event"]), change["operations"]]}
    for shape in shapes.values():
        if shape.get("additionalProperties") is False:  # Only requests refuse unknown fields.
            shape["properties"] = {name: widened(name, each) for name, each in shape["properties"].items()}
    return schema


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=600)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--database", choices=databases(), default=SQLITE)
    options, further = parser.parse_known_args()
    with serving(options.database) as server:
        known = _fill(server)
        with server.client(CALLER) as client:
            schema = _with_known_values(answer(client.get("schema/")), known)
        (server.folder / "schema.json").write_text(json.dumps(schema))
        flags = (
            f"--url {server.url} --checks not_a_server_error --continue-on-failure --no-shrink --warnings off"
        )
        flags += f" --seed {options.seed} --max-time {options.seconds} --generation-database none"
        flags += (
            " --generation-with-security-parameters false --suppress-health-check all --request-timeout 120"
        )
        env = server.env | {
            "SCHEMATHESIS_HOOKS": "benchmarks.every_route_hooks",
            "PYTHONPATH": str(Path(__file__).parents[1]),
            "HAZARDTREE_LOG_LEVEL": "warning",
            "NO_PROXY": "127.0.0.1",
        }
        command = [str(Path(sys.executable).with_name("schemathesis")), "run", "schema.json", *flags.split()]
        earlier = len(server.records(logger="hazardtree.request"))
        status = subprocess.run([*command, *further], cwd=server.folder, env=env).returncode
        requests = server.records(logger="hazardtree.request")[earlier:]
        errors = {line.get("exception", line["message"])[-1500:] for line in server.records(level="error")}
    statuses = Counter(line["status"] // 100 for line in requests)
    tried = {line["message"] for line in requests if line["status"] != 405 and "/api/v1/" in line["message"]}
    succeeded = {line["message"] for line in requests if line["status"] < 300}
    print(*errors, sep="\n\n")
    print("Never got past a refusal:")
    for name in sorted(tried - succeeded):
        print(" ", name, dict(Counter(line["status"] for line in requests if line["message"] == name)))
    print(f"{len(requests):,} requests to {len(tried)} operations, of which {len(succeeded)} succeeded.")
    print(", ".join(f"{count:,} answered {kind}xx" for kind, count in sorted(statuses.items())))
    sys.exit(bool(status or errors or statuses[5]))


if __name__ == "__main__":
    main()
