from copy import deepcopy

import pytest

from gprl.report.differences import differences

RESULTS = {
    "rules": {"south": {"power.a1": 0.5}},
    "scores": [{"experiment": "south", "frame": "f", "cost": 0.25, "alarm_cells": 5000}],
    "claims": [{"id": "c", "ours": "cost 0.250 with 1,200 alarm cells", "verdict": "holds"}],
    "controls": [{"experiment": "south", "seed": 0, "months": 400, "alarm_cells": 100_000}],
}


@pytest.mark.parametrize(
    ("table", "column", "value", "differs"),
    [
        ("scores", "cost", 0.2500005, False),
        ("scores", "cost", 0.250002, True),
        ("scores", "alarm_cells", 5001, True),
        ("claims", "verdict", "differs", True),
        ("claims", "ours", "cost 0.251 with 1,200 alarm cells", False),
        ("claims", "ours", "cost 0.252 with 1,200 alarm cells", True),
        ("claims", "ours", "cost 0.250 with 1,201 alarm cells", True),
        ("controls", "alarm_cells", 100_003, False),
        ("controls", "months", 399, True),
    ],
)
def test_each_tolerance_is_the_stated_one(table, column, value, differs):
    found = deepcopy(RESULTS)
    found[table][0][column] = value
    assert [f"{column} is {value!r}" in line for line in differences(found, RESULTS)] == [
        True
    ] * differs


@pytest.mark.parametrize(
    ("low", "high", "differs"),
    [(0.001, 0.03, False), (-0.03, -0.001, False), (0.01, 0.03, True), (-0.03, -0.01, True)],
)
def test_a_verdict_on_etas_may_change_only_if_its_interval_ends_near_zero(low, high, differs):
    row = {"experiment": "information", "lead_low": low, "lead_high": high, "note": None}
    found, stored = (
        {"evidence": [row | {"verdict": verdict}]}
        for verdict in ("undecided", "better" if low > 0 else "worse")
    )
    assert len(list(differences(found, stored))) == differs


def test_what_is_missing_is_named():
    found = {**RESULTS, "rules": {}, "claims": []}
    assert list(differences(found, RESULTS)) == ["rule south: missing", "claims, c: missing"]


def test_one_changed_parameter_is_named():
    found = {**RESULTS, "rules": {"south": {"power.a1": 0.5000001}}}
    assert list(differences(found, RESULTS)) == [
        "rule south: 1 of 1 parameters differ; power.a1 is 0.5000001, expected 0.5"
    ]


@pytest.mark.parametrize(("converged", "differs"), [(True, True), (False, False)])
def test_a_fit_that_did_not_converge_here_is_not_compared(converged, differs):
    row = {"experiment": "information", "lead": 0.1, "lead_low": 0.05, "lead_high": 0.15}
    found, stored = row | {"lead": 0.3, "converged": converged}, row | {"converged": True}
    assert bool(list(differences({"evidence": [found]}, {"evidence": [stored]}))) == differs
