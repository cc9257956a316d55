"""What a dashboard leaves behind while people edit."""

from datetime import timedelta

import pytest

from analysis.models import Edition, Run
from analysis.runs import pruning, trend
from tests.server.test_jobs import ago
from tests.support.api import probability, update
from tests.support.jobs import ask, fetch, finished
from trees.models import Change


@pytest.fixture
def no_grace(monkeypatch):
    monkeypatch.setattr(pruning, "_GRACE", timedelta(seconds=-1))


def edited(seat, **fields):
    seat.edit(update("A", **fields))
    return finished(seat, automatic=True)


def revisions(rows):
    return sorted(rows.values_list("revision", flat=True))


def test_only_the_last_few_results_and_wordings_stay(me, no_grace):
    for n in range(1, 8):
        edited(me, **probability(n / 100))
    assert revisions(Run.objects) == [5, 6, 7, 8]
    for n in range(6):
        latest = edited(me, label=f"Wording {n}")
    assert revisions(Run.objects) == [6, 7, 14]
    assert revisions(Edition.objects) == [6, 7, 12, 13, 14]
    assert latest["result"]["events"]["A"]["label"] == "Wording 5"
    assert len(me.get("trend/")["trees"]["main"]) == 13


def test_a_result_stays_until_whoever_waited_has_had_time_to_fetch_it(me, monkeypatch):
    monkeypatch.setattr(pruning, "_GRACE", timedelta(minutes=30))
    runs = [edited(me, **probability(n / 100)) for n in range(1, 7)]
    assert all(fetch(me, run)["result"] for run in runs)


def test_what_people_asked_for_kept_printed_or_went_back_to_stays(me, no_grace):
    by_hand = finished(me)
    kept = edited(me, **probability(0.01))
    me.caller.patch(f"runs/{kept['id']}/", {"kept": True})
    printed = edited(me, **probability(0.02))
    me.caller.get(f"runs/{printed['id']}/report.pdf?sections=")
    me.edit(update("A", **probability(0.03)))
    passing = edited(me, **probability(0.04))
    Change.objects.update(time=ago(minutes=1))
    old = finished(me, automatic=True, revision=4)
    for n in range(5, 10):
        edited(me, **probability(n / 100))
    assert all(fetch(me, run)["result"] for run in (by_hand, kept, printed, old))
    assert me.caller.get(f"runs/{passing['id']}/").status_code == 404


def test_runs_that_gave_way_leave_nothing(me, no_grace):
    for n in range(1, 6):
        me.edit(update("A", **probability(n / 100)))
        ask(me, automatic=True)
    assert revisions(Edition.objects) == [6]


def test_the_trend_keeps_the_points_that_it_shows(me, monkeypatch):
    monkeypatch.setattr(trend, "_POINTS_SHOWN", 3)
    for n in range(1, 6):
        edited(me, **probability(n / 100))
    assert revisions(trend.TrendPoint.objects) == [4, 5, 6]
