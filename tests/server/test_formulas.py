import pytest

PHYSICS = [
    {"op": "create", "variable": "R", "set": {"distribution": {"type": "normal", "mean": 12, "sd": 2}}},
    {"op": "create", "variable": "q", "set": {"distribution": {"type": "uniform", "low": 1, "high": 3}}},
    {"op": "create", "definition": "S", "set": {"formula": "2 * q"}},
    {"op": "create", "combination": "storm", "set": {"values": {"q": 8}}},
    {
        "op": "create",
        "event": "BEAM",
        "set": {"model": {"type": "limit-state", "margin": "R - S", "resistance": "R", "load": "S"}},
    },
]


@pytest.fixture
def physics(owner, project):
    change = {"base_revision": project.revision, "operations": PHYSICS}
    assert owner.post(f"projects/{project.id}/changes/", change).status_code == 201
    return f"projects/{project.id}/physics/"


def test_the_preview_has_densities_and_safety_factors(viewer, physics):
    preview = viewer.get(physics).json()
    assert preview["nominal"] == {"R": 12, "q": 2, "S": 4}
    assert [height for _, height in preview["variables"][1]["density"]] == pytest.approx([0.5] * 61)
    assert preview["combinations"][0]["limit_states"] == [
        {"id": "BEAM", "margin": -4, "resistance": 12, "load": 16, "factor": 0.75, "holds": False}
    ]


def test_a_formula_is_checked_without_being_stored(owner, physics):
    def check(formula, **more):
        return owner.post(physics + "formula/", {"formula": formula, **more}).json()

    assert check("R / S") == {"faults": [], "value": 3}
    assert check("q", definition="S")["value"] == 2
    assert check("R - uplift")["faults"][0]["unknown"] == "uplift"
    assert check("R.real")["faults"][0]["position"] == 1
    assert "S → S" in check("S + 1", definition="S")["faults"][0]["message"]
    assert "10,000" in check("1" * 20_000)["faults"][0]["message"]
    assert check("\ud7ff\x00", definition="not a name")["faults"]
    for unusable in ("not a name", "a + b", "", "\x17"):
        assert check("R / S", definition=unusable) == {"faults": [], "value": 3}
    assert owner.get(physics).json()["nominal"]["S"] == 4
