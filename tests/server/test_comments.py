import pytest

from tests.support.api import create, delete, rename


@pytest.fixture
def thread(colleague):
    return colleague.post("threads/", {"event": "A", "text": "Where is this figure from?"}).json()


def events(seat):
    return [thread["event"] for thread in seat.get("threads/")]


def test_a_thread_is_answered_resolved_and_opened_again(me, thread):
    path = f"threads/{thread['id']}/"
    me.post(f"{path}comments/", {"text": " <b>The survey</b> "})
    resolved = me.patch(path, {"resolved": True}).json()
    assert [(each["author"]["name"], each["text"]) for each in resolved["comments"]] == [
        ("editor", "Where is this figure from?"),
        ("owner", "<b>The survey</b>"),
    ]
    assert resolved["resolved_by"]["name"] == "owner"
    assert (me.get("threads/?event=A"), me.get("threads/?event=B")) == ([resolved], [])
    assert me.patch(path, {"resolved": False}).json()["resolved"] is None
    assert me.revision == 1


def test_only_the_author_edits_and_an_owner_can_delete(me, colleague, thread):
    path = f"comments/{thread['comments'][0]['id']}/"
    assert me.patch(path, {"text": "Other words"}).status_code == 403
    assert colleague.patch(path, {"text": "Which survey?"}).json()["comments"][0]["edited"]
    assert me.delete(path).status_code == 204
    assert events(me) == []


def test_a_thread_needs_an_event_and_a_text(me):
    assert me.post("threads/", {"event": "nothing", "text": "x"}).status_code == 400
    assert me.post("threads/", {"event": "A", "text": " "}).status_code == 400
    assert events(me) == []


def test_a_thread_cannot_be_reached_through_another_project(outsider, thread):
    own = f"projects/{outsider.post('projects/', {'name': 'Own'}).json()['id']}/"
    assert outsider.patch(f"{own}threads/{thread['id']}/", {"resolved": True}).status_code == 404
    assert outsider.delete(f"{own}comments/{thread['comments'][0]['id']}/").status_code == 404


def test_a_thread_follows_its_event(me, thread):
    renamed = me.edit(rename("A", "Y"))
    assert events(me) == ["Y"]
    me.undo(me.undo(renamed).json())
    me.edit(rename("Y", "Z"))
    assert events(me) == ["Z"]
    me.post("restore/", {"revision": 1})
    assert events(me) == ["A"]


def test_a_thread_goes_and_returns_with_its_event(me, thread):
    deleted = me.edit(delete("A"))
    assert events(me) == []
    me.undo(me.edit(create("A", label="Unrelated")))
    assert events(me) == []
    me.undo(deleted)
    assert events(me) == ["A"]
    me.edit(delete("A"))
    me.edit(create("A", label="Unrelated"))
    assert events(me) == []
    me.post("restore/", {"revision": 1})
    assert events(me) == ["A"]
