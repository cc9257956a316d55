"""What all routes share: bad input, the shape of errors, and rate limits."""

import pytest

from api import throttling


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b'{"name": ', "not valid JSON"),
        (b'{"name": "\xff"}', "not valid JSON"),
        (b'{"name": "\\ud800"}', "not valid JSON"),
        (b'{"name": "a\\u0000"}', "NUL"),
        (b'{"name": 3}', "name: Expected `str`"),
        (b'{"nmae": "x"}', "unknown field `nmae`"),
        (b"[]", "Expected `object`"),
    ],
)
def test_a_bad_body_is_400_with_its_cause(owner, body, words):
    response = owner.post("projects/", body)
    assert (response.status_code, set(response.json())) == (400, {"code", "message", "faults"})
    assert words in response.json()["message"]


def test_text_that_only_looks_like_a_nul_is_kept(owner):
    assert owner.post("projects/", {"name": "\\u0000"}).json()["name"] == "\\u0000"


@pytest.mark.parametrize("value", [b"[" * 100_000, b"1e999", b"9" * 5000], ids=["deep", "infinite", "long"])
def test_a_monstrous_value_is_400(me, value):
    body = b'{"base_revision": 1, "operations": [{"op": "update", "event": "A", "set": {"k": %s}}]}' % value
    assert me.post("changes/", body).status_code == 400


@pytest.mark.parametrize(
    ("path", "status"),
    [("history/?event=%00", 400), ("history/?limit=x", 400), (f"?revision={10**30}", 404), ("changes/", 400)],
)
def test_a_bad_query(me, path, status):
    assert me.caller.get(me.root + path).status_code == status


def test_too_large_unknown_and_unsupported_requests_have_the_same_shape(owner, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    answers = [owner.post("projects/", {"name": "x" * 20}), owner.post("nowhere/"), owner.delete("projects/")]
    assert [(each.status_code, each.json()["code"]) for each in answers] == [
        (413, "too-large"),
        (404, "not-found"),
        (405, "method-not-allowed"),
    ]


def test_each_caller_has_a_limit_for_each_minute(owner, outsider, anonymous, settings, monkeypatch):
    settings.REQUESTS_PER_MINUTE = {"user": 2, "anonymous": 1, "password": 1}
    monkeypatch.setattr(throttling, "time", lambda: 6010.0)
    answers = [owner.get("projects/") for _ in range(3)]
    assert [each.status_code for each in answers] == [200, 200, 429]
    assert answers[-1]["Retry-After"] == "50"
    assert outsider.get("projects/").status_code == 200
    assert [anonymous.get("session/").status_code for _ in range(2)] == [200, 429]
    assert [anonymous.sign_in(name).status_code for name in "ab"] == [400, 429]
    monkeypatch.setattr(throttling, "time", lambda: 6060.0)
    assert owner.get("projects/").status_code == 200
