"""A program written against release 0.1.0: its library, its commands, every route and the socket.

`python program.py URL LINK` prints what it saw, as JSON. LINK is the one that makes the first account.
It uses only what that release's manual promised. Never adapt it to a later release.
"""

import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import httpx
from websockets.sync.client import connect

import hazardtree

MODEL = Path(__file__).parents[1] / "0.1.0" / "model.json"
PASSWORD = "a long test phrase"
EXACT = {"importance": True, "pairs": True, "cut_sets": 5, "path_sets": 5, "measures": True, "budget": 5}
seen, known = {}, {}


def shape(value):
    """Of a sampled figure, for which a release may draw other numbers."""
    if isinstance(value, dict):
        return {key: shape(each) for key, each in value.items()}
    if isinstance(value, list):
        return [shape(each) for each in value[:1]]
    return "a number" if type(value) in (int, float) else value


def command(*arguments):
    program = Path(sys.executable).with_name("hazardtree")
    return subprocess.run([program, *map(str, arguments)], capture_output=True, text=True)


def use_the_library(folder):
    warnings.simplefilter("ignore")
    model = seen["read"] = hazardtree.read(MODEL)
    seen["analyze"] = hazardtree.analyze(model, **EXACT)
    seen["every gate"] = hazardtree.analyze(model, tree="gates", importance=True, over_time=3)["gates"]
    seen["filter"] = hazardtree.analyze(model, cut_sets=5, set_filter={"max_order": 2, "events": ["first"]})
    sampled = hazardtree.analyze(model, simulate=1000, uncertainty=100, over_time=3, seed=1)
    seen["sampled"] = shape({key: sampled[key] for key in ("simulation", "uncertainty", "over_time")})
    seen["limit state"] = shape(hazardtree.analyze(model, top="yielding", trials=2000)["reliability"])
    for name in ("copy.json", "copy.xml", "copy.xlsx", "copy.csv"):
        hazardtree.write(model, folder / name)
        seen[name] = hazardtree.analyze(hazardtree.read(folder / name), top="loss")["probability"]
    try:
        hazardtree.analyze(model, top="absent")
    except hazardtree.InputError:
        seen["bad input"] = "InputError"


def use_the_commands(folder):
    flags = (
        "--json --tree cooling --memory 1000 --importance --pairs --cut-sets 5 --path-sets 5 --max-order 2"
    )
    flags += " --min-probability 1e-9 --containing valve --seed 3 --measures --apply grease --meet-target"
    flags += " --sampling latin-hypercube --precision 0.1 --limit-state-method auto --encoding utf-8"
    flags += f" --pdf {folder}/report.pdf --paper letter --section summary --author Someone"
    seen["hazardtree analyze"] = json.loads(command("analyze", MODEL, *flags.split()).stdout)
    seen["--pdf"] = (folder / "report.pdf").read_bytes()[:4].decode()
    seen["hazardtree convert"] = command("convert", MODEL, folder / "converted.xml").returncode
    seen["status on bad input"] = command("analyze", folder / "absent.xml").returncode


class Caller:
    def __init__(self, url, token=None):
        self.http = httpx.Client(base_url=f"{url}/api/v1/", timeout=300, trust_env=False)
        if token:
            self.http.headers["Authorization"] = f"Token {token}"

    def __call__(self, method, route, body=None, *, keep=lambda answer: answer, **request):
        """`route` is a pattern, filled from `known`. `keep` picks what is worth comparing."""
        if "Authorization" not in self.http.headers:
            self.http.headers["X-CSRFToken"] = self.http.get("session/").json()["csrf_token"]
        while True:
            response = self.http.request(method, route.format(**known), json=body, **request)
            if response.status_code != 202 or "report.pdf" not in route:
                break
        kind = response.headers.get("Content-Type", "") if response.content else ""
        answer = response.json() if kind == "application/json" else kind
        name = f"{method} {route}"
        while name in seen:
            name += " again"
        seen[name] = {
            "status": response.status_code,
            "answer": keep(answer) if response.is_success else answer,
        }
        return answer


def by(key):
    """For a list to which a release may add."""
    return lambda items: {each[key]: each for each in items}


def use_the_routes(url, link):
    token = command("token", "program").stdout.strip()
    me, admin, guest = Caller(url, token), Caller(url), Caller(url)
    root, file = "projects/{project}/", {"file": ("model.json", MODEL.read_bytes())}
    me("GET", "health/")
    me("GET", "examples/", keep=lambda found: shape(by("slug")(found)))
    known["empty"] = me("POST", "projects/", {"name": "Empty", "description": "For now"})["id"]
    me("GET", "projects/import/template/?as=xlsx")
    me("POST", "projects/import/preview/", files=file)
    known["project"] = me("POST", "projects/import/", files=file, data={"name": "Plant"})["id"]
    me("POST", "projects/{empty}/import/preview/", files=file)
    me("POST", "projects/{empty}/import/", files=file, data={"mode": "replace", "base_revision": 1})
    me("DELETE", "projects/{empty}/")
    me("GET", "projects/?deleted=true")
    me("POST", "projects/{empty}/undelete/")
    me("GET", "projects/")

    address = f"ws{url[4:]}/ws/projects/{known['project']}/"
    with connect(address, additional_headers={"Authorization": f"Token {token}"}, proxy=None) as socket:
        seen["socket: state"] = json.loads(socket.recv(60))
        socket.send('{"type": "select", "events": ["valve"]}')
        operations = [
            {"op": "create", "event": "leak", "set": {"model": {"type": "probability", "value": "base"}}},
            {"op": "link", "event": "g-nor", "input": "leak", "index": 0},
            {"op": "unlink", "event": "every gate", "input": "g-xor"},
            {"op": "rename", "parameter": "base", "to": "usual"},
            {"op": "rename", "event": "left", "to": "port"},
            {"op": "delete", "event": "unfinished"},
            {"op": "update", "event": "valve", "set": {"label": "Задвижка", "source": None}},
            {"op": "update", "project": True, "set": {"description": "Edited"}},
        ]
        change = {"base_revision": 1, "operations": operations, "key": "one", "client": "program"}
        me("POST", root + "changes/", change)
        while (message := json.loads(socket.recv(60)))["type"] != "change":
            pass
        seen["socket: change"] = message
    me("POST", root + "changes/", change)
    for clashing in (
        {"op": "update", "event": "valve", "set": {"label": "Other"}},
        {"op": "link", "event": "pumps", "input": "loss"},
    ):
        me("POST", root + "changes/", {"base_revision": 1, "operations": [clashing]})
    me("POST", root + "changes/2/undo/", {"key": "two"})
    me("POST", root + "restore/", {"revision": 2, "base_revision": 3})
    me("POST", root + "physics/formula/", {"formula": "strength - dead"}, keep=shape)
    me("GET", root + "physics/", keep=shape)

    known["version"] = me("POST", root + "versions/", {"name": "Draft", "revision": 1})["id"]
    me("DELETE", root + "versions/{version}/")
    me("POST", root + "versions/", {"name": "For review"})
    known["thread"] = me("POST", root + "threads/", {"event": "valve", "text": "Which source?"})["id"]
    for text in ("The log book.", "A slip."):
        thread = me("POST", root + "threads/{thread}/comments/", {"text": text})
    known["comment"] = thread["comments"][-1]["id"]
    me("PATCH", root + "comments/{comment}/", {"text": "Still a slip."})
    me("DELETE", root + "comments/{comment}/")
    me("PATCH", root + "threads/{thread}/", {"resolved": True})

    admin("POST", "setup/", {"token": link.partition("#")[2], "username": "chief", "password": PASSWORD})
    known["invitation"] = me("POST", root + "invitations/", {"role": "viewer", "days": 1})["id"]
    me("GET", root + "invitations/")
    me("DELETE", root + "invitations/{invitation}/")
    first, second = (
        {"token": me("POST", root + "invitations/", {"role": "reviewer"})["path"].partition("#")[2]}
        for _ in range(2)
    )
    guest("POST", "invitation/preview/", first)
    guest(
        "POST", "invitation/register/", first | {"username": "guest", "password": PASSWORD, "name": "Guest"}
    )
    admin("POST", "invitation/accept/", second)
    people = admin("GET", "users/", keep=by("username"))
    known.update({each["username"]: each["id"] for each in people})
    me("PATCH", root + "members/{guest}/", {"role": "viewer"})
    me("DELETE", root + "members/{chief}/")
    guest("POST", root + "versions/", {"name": "Not allowed"})
    admin("GET", root)
    guest("PATCH", "account/", {"name": "A guest"})
    guest("POST", "account/password/", {"current_password": PASSWORD, "password": PASSWORD + "!"})
    known["token"] = guest("POST", "tokens/", {"name": "Script", "days": 1})["id"]
    guest("GET", "tokens/")
    guest("DELETE", "tokens/{token}/")
    guest("DELETE", "session/")
    guest("GET", "projects/")
    secret = admin("POST", "users/{guest}/reset-link/")["path"].partition("#")[2]
    guest("POST", "password-reset/", {"token": secret, "password": PASSWORD})
    guest("POST", "session/", {"username": "guest", "password": PASSWORD})
    guest("GET", "session/")
    admin("PATCH", "users/{guest}/", {"is_admin": False, "is_active": True})

    def id_alone(run):
        return {"id": run["id"]}

    known["run"] = me("POST", root + "runs/", {"settings": EXACT}, keep=id_alone)["id"]
    while me.http.get(f"runs/{known['run']}/?wait=30").json()["status"] in ("queued", "running"):
        pass
    me("PATCH", "runs/{run}/", {"kept": True}, keep=id_alone)
    me("GET", "runs/{run}/tables/", keep=dict.fromkeys)
    me("GET", "runs/{run}/tables.xlsx")
    me("GET", "runs/{run}/tables/events.csv")
    me("GET", "runs/{run}/report.pdf?wait=30&sections=summary&paper=letter")
    me("GET", "runs/{run}/report/?sections=summary&paper=letter")
    known["long"] = me("POST", root + "runs/", {"settings": {"simulate": 10**10}}, keep=id_alone)["id"]
    me("POST", "runs/{long}/cancel/", keep=lambda run: run["status"])
    me("GET", root + "export/?as=xml&revision=1")
    me("GET", root + "export/warnings/?as=xml", keep=by("code"))
    lists = (
        "?revision=1 changes/?since=1 comparison/?from=1&to=2 history/?limit=3 history/?event=valve members/"
    )
    lists += " problems/ threads/?event=valve trend/ versions/ runs/?kept=true"
    stored = [root, "runs/{run}/", *(root + each for each in lists.split())]
    for route in stored:
        me("GET", route)
    paths = [route.format(**known) for route in stored]
    return {"token": token, "cookies": dict(guest.http.cookies), "project": known["project"], "paths": paths}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        use_the_library(Path(scratch))
        use_the_commands(Path(scratch))
    print(json.dumps({"left": use_the_routes(*sys.argv[1:]), "seen": seen}))
