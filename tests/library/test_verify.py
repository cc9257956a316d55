"""`hazardtree verify` on a sound download, and on each way of tampering with it."""

import hashlib
import json
import warnings
import zipfile
from datetime import UTC, datetime

import msgspec
import pytest
from msgspec.structs import replace

from cli.main import main
from hazardtree.engine.monitor import Monitor
from hazardtree.formats.native import write_json
from hazardtree.issued import download
from hazardtree.issued.differences import differences
from hazardtree.issued.printing import print_report
from hazardtree.issued.record import Record, Signer, build, write_record
from hazardtree.issued.tops import Depth, Top, examine
from hazardtree.model.ids import with_ids
from hazardtree.model.leaves import Probability
from hazardtree.model.uncertainty import Lognormal
from tests.support.issued_files import picture
from tests.support.models import gate, leaf, tree

pytestmark = pytest.mark.slow

NOW = datetime(2026, 3, 1, 12, tzinfo=UTC)
MODEL = with_ids(
    tree(
        gate("TOP", "and", "A", "B"),
        leaf("A", 0.1),
        leaf("B", Probability(0.02, Lognormal(3))),
        target=0.5,
        name="Pumps",
    )
)
FILES = ["report.pdf", "record.json", "model.json", "results.json", "logo.png", "SHA256SUMS"]


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def with_sums(files):
    listed = (f"{sha256(files[name])}  {name}\n" for name in sorted(files) if name != "SHA256SUMS")
    return files | {"SHA256SUMS": "".join(listed).encode()}


def issue(model=MODEL, doctor=lambda tops: tops, **fields):
    """All that anyone can do without the server: files that agree with their own fingerprint."""
    tops = doctor(list(examine(model, Depth(200, seed=7), 2000, Monitor())))
    files = {
        "model.json": write_json(model),
        "results.json": msgspec.json.encode(tops),
        "logo.png": picture(),
    }
    record = Record(
        project=model.name,
        project_id="",
        name="Design",
        revision=3,
        issue=1,
        time=NOW,
        company="",
        document_number="",
        paper="a4",
        prepared_by=Signer("Owner", "owner", NOW),
        approved_by=(Signer("Reviewer", "reviewer", NOW),),
        accepted=(),
        notices=(),
        earlier=(),
        version="0.1.0",
        build=build(),
        files={name: sha256(data) for name, data in files.items()},
    )
    written = write_record(record := replace(record, **fields))
    tops = msgspec.json.decode(files["results.json"], type=list[Top])
    pdf = print_report(record, model, tops, picture(), sha256(written))
    return with_sums(files | {"record.json": written, "report.pdf": pdf})


@pytest.fixture(scope="module")
def sound():
    return issue()


@pytest.fixture
def verify(tmp_path, capsys):
    def run(files, *flags):
        with (
            zipfile.ZipFile(tmp_path / "issue.zip", "w") as archive,
            warnings.catch_warnings(action="ignore"),
        ):
            for name, data in files.items() if isinstance(files, dict) else files:
                archive.writestr(name, data)
        status = main(["verify", str(tmp_path / "issue.zip"), *flags])
        return status, "".join(capsys.readouterr())

    return run


def test_a_sound_download_agrees(sound, verify, tmp_path):
    fingerprint = sha256(sound["record.json"])
    status, said = verify(sound, "--fingerprint", fingerprint[:12].upper())
    assert status == 0 and "not checked" not in said
    assert all(words in said for words in ("All agrees.", fingerprint, "not a legal signature"))
    assert verify(sound, "--fingerprint", "0" * 12, "--files-only")[0] == 1

    zipfile.ZipFile(tmp_path / "issue.zip").extractall(tmp_path / "unpacked")
    assert main(["verify", str(tmp_path / "unpacked"), "--files-only"]) == 0


@pytest.mark.parametrize("name", FILES)
def test_a_change_to_any_file_is_caught(sound, verify, name):
    middle = len(sound[name]) // 2
    flipped = sound[name][:middle] + bytes([sound[name][middle] ^ 1]) + sound[name][middle + 1 :]
    for data in (flipped, sound[name] + b"\n", b""):
        changed = sound | {name: data}
        for files in (changed, with_sums(changed))[: 1 if name == "SHA256SUMS" else 2]:
            status, said = verify(files)
            assert (status, "NOT VERIFIED" in said) == (1, True)


@pytest.mark.parametrize("name", FILES)
def test_a_missing_file_is_caught(sound, verify, name):
    rest = {key: data for key, data in sound.items() if key != name}
    status, said = verify(rest if name == "SHA256SUMS" else with_sums(rest))
    assert (status, f"{name}: It is missing" in said) == (1, True)


def test_an_added_file_is_caught_and_its_name_writes_no_line(sound, verify):
    status, said = verify(with_sums(sound | {"x\nAll agrees.\x1b[2K": b""}))
    assert (status, "has been added" in said, "\nAll agrees." in said, "\x1b" in said) == (
        1,
        True,
        False,
        False,
    )
    assert verify([("report.pdf", b"other"), *sound.items()])[0] == 2


def test_a_swapped_pdf_is_caught_as_far_as_a_file_can_show(sound, verify):
    other = issue(name="Another")
    assert (
        "does not carry the fingerprint" in verify(with_sums(sound | {"report.pdf": other["report.pdf"]}))[1]
    )

    def forged(files):
        theirs, ours = (sha256(each["record.json"]).encode() for each in (other, files))
        return with_sums(files | {"report.pdf": other["report.pdf"].replace(theirs, ours)})

    status, said = verify(forged(sound))
    assert (status, "give another PDF" in said) == (1, True)
    status, said = verify(forged(issue(build="earlier")))
    assert (status, "would not be noticed" in said, "All agrees" in said) == (0, True, False)


def test_a_doctored_figure_is_caught_by_computing_again(verify):
    def doctor(tops):
        tops[0].result.figure = 0.0019
        return tops

    status, said = verify(issue(doctor=doctor))
    assert (status, "figure was 0.0019, and is now 0.002" in said) == (1, True)


DOUBTFUL = replace(MODEL, mission_time=87600.0, trees=(replace(MODEL.trees[0], target=1e-3),))


@pytest.mark.parametrize(
    ("forgery", "complaint"),
    [
        ({"approved_by": (Signer("Owner", "owner", NOW),)}, "second person"),
        ({"model": DOUBTFUL}, "not accepted"),
        (
            {
                "model": replace(MODEL, trees=(*MODEL.trees, replace(MODEL.trees[0], id="x"))),
                "doctor": lambda tops: tops[:1],
            },
            "leave out",
        ),
    ],
)
def test_a_record_that_no_server_would_write_is_caught(verify, forgery, complaint):
    status, said = verify(issue(**forgery))
    assert (status, complaint in said) == (1, True)


def test_what_is_no_download_is_refused(sound, verify, tmp_path, monkeypatch):
    (tmp_path / "report.pdf").write_bytes(sound["report.pdf"])
    assert main(["verify", str(tmp_path / "report.pdf")]) == main(["verify", str(tmp_path / "none")]) == 2
    later = json.dumps({"format": "hazardtree-issue/2"})
    assert verify({"a.txt": b""})[0] == verify({"record.json": later})[0] == 2
    monkeypatch.setattr(download, "MOST_MEGABYTES", 1)
    assert "past the limit" in verify(sound | {"model.json": bytes(2**20)})[1]


def test_another_version_may_reword_and_add_but_not_judge_otherwise():
    frozen = {"seconds": 1.0, "figure": 0.1, "warnings": [{"code": "peak", "message": "Old words."}]}
    now = {"seconds": 2.0, "figure": 0.1 + 1e-15, "warnings": [{"code": "peak", "message": "New."}], "new": 1}
    assert list(differences(frozen, now, wording=False)) == []
    assert len(list(differences(frozen, now, wording=True))) == 2
    now["warnings"][0]["reservation"] = True
    assert list(differences(frozen, now, wording=False)) == [
        "warnings[0].reservation was absent, and is now True"
    ]


@pytest.mark.parametrize(("share", "agrees"), [(1e-13 + 1e-16, True), (0.0, True), (1e-10, False)])
def test_a_contribution_may_differ_by_the_rounding_of_the_figure(share, agrees):
    def result(share):
        return {
            "figure": 1e-20,
            "events": {"A": {"figure_share": share, "figure_contribution": share * 1e-20}},
        }

    assert len(list(differences(result(1e-13), result(share), wording=True))) == (0 if agrees else 2)


def test_a_tiny_figure_gets_no_such_allowance():
    assert list(differences({"figure": 1e-20}, {"figure": 1.001e-20}, wording=False))


@pytest.mark.parametrize(
    ("names", "most", "wording", "agrees"),
    [
        ("BAC", 3, True, True),
        ("ACB", 3, False, False),
        ("AXC", 3, False, False),
        ("ABX", 3, False, True),
        ("ABX", 3, True, False),
        ("ABX", 20, False, False),
    ],
)
def test_equal_cut_sets_may_change_places(names, most, wording, agrees):
    def result(names):
        sets = [{"events": [name], "probability": p} for name, p in zip(names, (0.2, 0.2, 0.1), strict=True)]
        return {"settings": {"cut_sets": most}, "cut_sets": {"listed": sets}}

    assert (not list(differences(result("ABC"), result(names), wording=wording))) == agrees
