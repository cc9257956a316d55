import json
from datetime import timedelta
from pathlib import Path

import pytest
from django.utils import timezone

from inbox.mentions import find_mentions
from inbox.models import Notice
from inbox.notices import delete_old
from outbox.models import Mail
from tests.support.api import Seat

MENTIONS = json.loads((Path(__file__).parents[1] / "cases/mentions.json").read_text())


def inbox(caller, query=""):
    return caller.get(f"inbox/{query}").json()["notices"]


def told(caller):
    return [(each["actor"]["username"], each["kind"], each["excerpt"]) for each in inbox(caller)]


def comment(seat, text):
    return seat.post("threads/", {"event": "A", "text": text}).json()


def test_mentions_are_found_as_in_the_browser():
    for case in MENTIONS["cases"]:
        found = list(find_mentions(case["text"], MENTIONS["usernames"]))
        assert [name for name, _, _ in found] == case["mentions"]
        assert [case["text"][start + 1 : end].lower() for _, start, end in found] == case["mentions"]


def test_a_mention_tells_members_only_and_needs_no_mail_server(me, project, viewer, outsider):
    text = "@viewer @Viewer, @outsider and @owner: see this."
    thread = comment(me, text)
    [notice] = inbox(viewer)
    assert (notice["deed"], notice["excerpt"]) == ("mentioned you on the event A", text)
    assert notice["path"] == f"/projects/{project.pk}/comments?thread={thread['id']}"
    assert notice["project_name"] == "Pump station"
    assert Notice.objects.count() == 1
    assert not Mail.objects.exists()


def test_a_reply_tells_each_earlier_writer_once(me, colleague, reviewer, project):
    replies = f"threads/{comment(me, 'Why?')['id']}/comments/"
    colleague.post(replies, {"text": "Wear."})
    Seat(reviewer, project).post(replies, {"text": "@editor Source?"})
    assert told(me.caller) == [("reviewer", "reply", "@editor Source?"), ("editor", "reply", "Wear.")]
    assert told(colleague.caller) == [("reviewer", "mention", "@editor Source?")]
    assert told(reviewer) == []


def test_notices_follow_an_edit_and_a_deletion(me, editor, viewer):
    path = f"comments/{comment(me, '@editor oops')['comments'][0]['id']}/"
    me.patch(path, {"text": "@editor @viewer"})
    assert told(editor) == told(viewer) == [("owner", "mention", "@editor @viewer")]
    me.delete(path)
    assert told(editor) == told(viewer) == []


@pytest.mark.parametrize("path", ["members/{}/", ""])
def test_a_project_out_of_sight_takes_its_notices_along(me, editor, path):
    comment(me, "@editor")
    me.delete(path.format(editor.user.pk))
    assert inbox(editor) == []
    assert editor.get("inbox/count/").json() == {"unread": 0, "total": 0}


def test_reading_and_paging(me, editor, viewer):
    for number in "123":
        comment(me, f"@editor @viewer {number}")
    third, second, first = (each["id"] for each in inbox(editor))
    assert editor.get("inbox/?limit=2").json()["next"] == second
    assert editor.get(f"inbox/?limit=1&before={second}").json()["next"] is None

    viewer.post("inbox/read/", {"notice": third})
    editor.post("inbox/read/", {"up_to": second})
    assert [each["id"] for each in inbox(editor, "?unread=true")] == [third]
    editor.post("inbox/read/", {"notice": third})
    assert editor.get("inbox/count/").json() == {"unread": 0, "total": 3}
    assert viewer.get("inbox/count/").json() == {"unread": 3, "total": 3}
    for body in ({}, {"notice": 1, "up_to": 1}, {"notice": 10**30}):
        assert editor.post("inbox/read/", body).status_code == 400

    Notice.objects.filter(pk=first).update(read=timezone.now() - timedelta(days=366))
    delete_old()
    assert [each["id"] for each in inbox(editor)] == [third, second]
