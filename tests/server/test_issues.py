"""What an approval issues: the report, the download, and that both stay as they are."""

import hashlib
import io
import json
import zipfile
from datetime import timedelta

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from pypdf import PdfReader

from accounts.models import User
from analysis.runs.pruning import prune
from analysis.workers import claims
from analysis.workers.housekeeping import recover_jobs
from cli.main import main
from hazardtree.examples import load_example
from hazardtree.issued import printing
from reviews import jobs
from reviews.models import Printing
from tests.support.api import Seat, probability, update
from tests.support.issued_files import pages_of, picture
from tests.support.jobs import work_off
from tests.support.reviews import DOUBT, Case, refusal
from trees.projects import create_project

pytestmark = pytest.mark.slow


def upload_logo(seat, data):
    file = SimpleUploadedFile("logo.png", data)
    return seat.caller.client.post(f"/api/v1/{seat.root}document-control/logo/", {"file": file})


def verified(download, tmp_path, capsys):
    (tmp_path / "issue.zip").write_bytes(download)
    return main(["verify", str(tmp_path / "issue.zip")]) == 0 and "All agrees." in capsys.readouterr().out


def test_two_issues(me, owner, reviewer, editor, tmp_path, capsys, settings):
    User.objects.filter(username="reviewer").update(name="Checker One")
    me.patch("document-control/", {"company": "North Works", "number": "SAF-017"})
    assert upload_logo(me, picture()).json()["logo"].startswith("data:image/png;base64,")
    me.edit(*DOUBT)
    first = Case(me, reviewer, name="Concept")
    draft = pages_of(first.file("draft.pdf"))
    assert all("DRAFT" in page for page in draft)
    first.post(reviewer, "acceptances/", reservations=first.keys, reason="The values are for ten years.")
    assert "The values are for ten years." in " ".join(pages_of(first.file("draft.pdf")))
    first.decide(reviewer, comment="Only with monthly tests.")

    # What changes between the approval and the worker's turn must not get in.
    me.patch("document-control/", {"company": "South Works"})
    me.delete("document-control/logo/")
    me.edit(update("C", **probability(1e-3)))
    assert first.get("report.pdf").status_code == first.get("issue.zip").status_code == 202
    pdf, download, fingerprint = first.file("report.pdf"), first.file("issue.zip"), first["fingerprint"]
    pages = pages_of(pdf)
    assert all(fingerprint[:12] in page and "DRAFT" not in page for page in pages)
    assert all(words in pages[0] for words in ("North Works", "SAF-017", "owner", "Checker One"))
    assert "The values are for ten years." in " ".join(pages)
    assert "Only with monthly tests." in " ".join(pages)
    assert PdfReader(io.BytesIO(pdf)).pages[0].images
    with zipfile.ZipFile(io.BytesIO(download)) as archive:
        assert archive.read("report.pdf") == pdf
        assert hashlib.sha256(archive.read("record.json")).hexdigest() == fingerprint
        assert json.loads(archive.read("results.json"))[0]["result"]["probability"] == pytest.approx(0.14)
    assert first["issue"]["pdf_digest"] == hashlib.sha256(pdf).hexdigest()
    assert verified(download, tmp_path, capsys)
    assert docx.Document(io.BytesIO(first.file("report.docx"))).tables

    User.objects.filter(username="reviewer").update(name="Another Name")
    second = Case(me, editor, name="Final").approve(editor)
    text = " ".join(pages_of(second.file("report.pdf")))
    assert all(
        words in text for words in ("Issue 2", "South Works", "Concept", "Checker One", fingerprint[:12])
    )

    settings.RUN_KEEP_DAYS = 0
    prune()
    first.post(owner, "withdraw/", reason="Superseded.")
    first.post(owner, "retry/")
    assert (first.file("report.pdf"), first.file("issue.zip")) == (pdf, download)
    assert "withdrawn" in first.get("report.pdf")["Content-Disposition"]


def test_an_issue_covers_every_tree_and_the_consequences(owner, reviewer, tmp_path, capsys):
    model = load_example("tank-lopa")
    project = create_project(owner.user, model)
    project.members.create(user=reviewer.user, role="reviewer")
    case = Case(Seat(owner, project), reviewer)
    if case.keys:
        case.post(reviewer, "acceptances/", reservations=case.keys, reason="Seen.")
    *trees, sequences = case.approve(reviewer)["findings"]["tops"]
    assert (
        [each["tree"] for each in trees] == [each["id"] for each in Seat(owner, project).model["trees"]] != []
    )
    assert set(sequences["summary"]["consequences"]) == {each.id for each in model.consequences} != set()
    assert verified(case.file("issue.zip"), tmp_path, capsys)


def test_the_report_outlives_a_killed_worker_and_a_failure(me, reviewer, monkeypatch):
    case = Case(me, reviewer).approve(reviewer)
    silent = claims.claim_next("reports", "silent")
    Printing.objects.update(heartbeat=timezone.now() - timedelta(minutes=5))
    recover_jobs()
    with monkeypatch.context() as broken:
        broken.setattr(printing, "print_report", lambda *_: 1 / 0)
        work_off()
    assert refusal(case.get("report.pdf")) == (409, "report-failed")
    case.post(reviewer, "retry/")
    pdf = case.file("report.pdf")

    monkeypatch.setattr(printing, "print_report", lambda *_: b"late")
    jobs.print_review(silent)
    assert case.file("report.pdf") == pdf


@pytest.mark.parametrize("data", [b"", b"<svg/>", picture()[:40], picture() + bytes(10**6)], ids=len)
def test_a_bad_logo_is_refused_and_the_old_one_stays(me, data):
    before = upload_logo(me, picture()).json()
    assert upload_logo(me, data).status_code == 400
    assert me.get("document-control/") == before
