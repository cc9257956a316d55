from benchmarks.kills import VICTIMS, try_kills


def test_nothing_acknowledged_is_lost_when_each_part_is_killed_once():
    outcome = try_kills(kills=len(VICTIMS), seed=1)
    assert outcome.faults == []
    assert outcome.kills.keys() == set(VICTIMS)
    assert outcome.changes and outcome.runs and outcome.decisions
