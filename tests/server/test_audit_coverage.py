"""Each kind of act that the manual promises in the audit log, done through its route."""

import pytest

from tests.support.api import Caller
from tests.support.jobs import ask, finished, work_off
from tests.support.reviews import Case


class Witness:
    def __init__(self):
        self.admin = Caller("admin", is_admin=True)
        self.seen = 0
        self.news()

    def news(self):
        """The entries since the last call, as "kind: act by actor"."""
        entries = [each for each in self.admin.get("audit/").json()["entries"] if each["id"] > self.seen]
        self.seen = entries[0]["id"] if entries else self.seen
        return [
            f"{each['kind']}: {each['act']} by {each['actor'] and each['actor']['username']}"
            for each in reversed(entries)
        ]


@pytest.fixture
def log(project):
    return Witness()


def test_sign_ins_and_tokens(log, anonymous):
    anonymous.sign_in("owner", "wrong")
    anonymous.sign_in("owner")
    anonymous.delete(f"tokens/{anonymous.post('tokens/', {}).json()['id']}/")
    anonymous.delete("session/")
    assert log.news() == [
        "sign-in: sign-in-failed by None",
        "sign-in: signed-in by owner",
        "token: token-created by owner",
        "token: token-revoked by owner",
        "sign-in: signed-out by owner",
    ]


def test_roles_and_deletions(log, me, editor):
    me.delete(f"invitations/{me.post('invitations/', {'role': 'viewer'}).json()['id']}/")
    me.patch(f"members/{editor.user.pk}/", {"role": "viewer"})
    editor.delete(f"{me.root}members/{editor.user.pk}/")
    thread = me.post("threads/", {"event": "A", "text": "Why?"}).json()
    me.delete(f"comments/{thread['comments'][0]['id']}/")
    me.delete(f"versions/{me.post('versions/', {'name': 'Draft'}).json()['id']}/")
    me.delete()
    me.post("undelete/")
    assert log.news() == [
        "role: invited by owner",
        "role: invitation-withdrawn by owner",
        "role: role-changed by owner",
        "role: member-removed by editor",
        "deletion: comment-deleted by owner",
        "deletion: version-deleted by owner",
        "deletion: project-deleted by owner",
        "deletion: project-brought-back by owner",
    ]


@pytest.mark.slow
def test_approvals_and_exports(log, me, reviewer, viewer):
    withdrawn = Case(me, reviewer)
    withdrawn.decide(reviewer, "request-changes", comment="Check A.")
    withdrawn.post(me.caller, "withdraw/")
    issued = Case(me, reviewer).approve(reviewer)
    assert log.news() == [
        "approval: review-requested by owner",
        "approval: changes-requested by reviewer",
        "approval: review-withdrawn by owner",
        "approval: review-requested by owner",
        "approval: review-approved by reviewer",
        "approval: report-issued by reviewer",
    ]

    run = f"runs/{finished(me)['id']}/"
    downloads = {
        f"{me.root}export/": "model-exported",
        f"{run}tables.xlsx": "results-downloaded",
        f"{run}tables/{viewer.get(f'{run}tables/').json()[0]}.csv": "results-downloaded",
        f"{run}report.pdf?wait=0": "report-downloaded",
        f"{run}report.docx?wait=0": "report-downloaded",
        f"reviews/{issued.id}/report.pdf?wait=0": "issue-downloaded",
        f"reviews/{issued.id}/issue.zip?wait=0": "issue-downloaded",
    }
    found = {}
    for path in downloads:
        if viewer.get(path).status_code == 202:
            work_off()
            viewer.get(path)
        found[path] = log.news()
    assert found == {path: [f"export: {act} by viewer"] for path, act in downloads.items()}


def test_an_administrators_acts(log, me, project):
    admin, user = log.admin, f"users/{me.caller.user.pk}/"
    admin.patch(user, {"is_admin": True})
    admin.patch(user, {"is_admin": False})
    admin.post(f"{user}reset-link/")
    admin.post(f"server/runs/{ask(me)['id']}/cancel/")
    me.delete()
    admin.patch(user, {"is_active": False})
    admin.post(f"{user}shut-out/")
    admin.post(f"{user}handover/", {"to": admin.user.pk})
    admin.post(f"{user}erasure/")
    admin.delete(f"deleted-projects/{project.pk}/")
    admin.get("audit.csv")
    assert [each for each in log.news() if each.endswith("by admin")] == [
        "administration: administrator-made by admin",
        "administration: administrator-unmade by admin",
        "administration: reset-link-made by admin",
        "administration: run-cancelled by admin",
        "administration: suspended by admin",
        "administration: shut-out by admin",
        "administration: handed-over by admin",
        "role: member-removed by admin",
        "administration: erased by admin",
        "deletion: project-purged by admin",
        "export: log-downloaded by admin",
    ]
