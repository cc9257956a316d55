"""Asks for reviews and acts in them, in the test's own process."""

from tests.support.api import Caller, Seat
from tests.support.jobs import work_off

DOUBT = [
    {"op": "update", "project": True, "set": {"mission_time": 87600}},
    {"op": "update", "tree": "main", "set": {"target": 0.05}},
]
"""Spread over ten years, `SMALL_TREE`'s 0.14 meets this target. Per year it would not: a reservation."""


class Case:
    """One review. `work` lets a worker compute its figures at once."""

    def __init__(self, seat, *reviewers, work=True, name="Design", **more):
        names = [each.user.username for each in reviewers]
        response = seat.post("reviews/", {"name": name, "reviewers": names, **more})
        assert (response.status_code, response.json().get("status")) == (201, "open"), response.json()
        self.asker, self.id = seat.caller, response.json()["id"]
        if work:
            work_off()

    def __getitem__(self, key):
        return self.get("").json()[key]

    def get(self, path):
        return self.asker.get(f"reviews/{self.id}/{path}")

    def post(self, caller, path, **body):
        return caller.post(f"reviews/{self.id}/{path}", body)

    def decide(self, caller, decision="approve", **more):
        return self.post(caller, "decisions/?wait=0", decision=decision, **more)

    def approve(self, *callers):
        for each in callers:
            response = self.decide(each)
            assert response.status_code == 201, response.json()
        return self

    @property
    def states(self):
        return [each["state"] for each in self["reviewers"]]

    @property
    def keys(self):
        return [each["key"] for each in self["findings"]["checklist"]["reservations"]]

    def file(self, name):
        self.get(name)
        work_off()
        response = self.get(name)
        assert response.status_code == 200, response.json()
        return response.content


def review_values(me, project):
    """For the test of every route: an open review with a reservation, and an issued one."""
    asker, checker = Caller("asker"), Caller("checker")
    for each in (asker, checker):
        project.members.create(user=each.user, role="editor")
    me.edit(*DOUBT)
    seat = Seat(asker, project)
    open_one = Case(seat, checker)
    issued = Case(seat, checker, revision=1).approve(checker)
    return {"review_id": open_one.id, "reservations": open_one.keys, "issued_id": issued.id}


def refusal(response):
    return response.status_code, response.json().get("code")
