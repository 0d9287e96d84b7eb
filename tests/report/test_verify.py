"""`make verify` on folders that hold the stored results, whole or with one value changed."""

import math
from copy import deepcopy

import pandas as pd
import pytest
from running import Folder

from gprl.catalog.info import CatalogInfo
from gprl.core.errors import InputError
from gprl.core.storage import read_json, write_csv, write_json
from gprl.report.expected import TARGET_TABLES, WORLD_RULES, write_world_rules
from gprl.report.verify import verify
from gprl.studies.stored import stored_results
from gprl.studies.world.stored_rules import stored_rule_files

STORED = stored_results("bundled")
LABEL = CatalogInfo(**STORED["catalog"]).label


def write_target(root, target, results=STORED, label=LABEL):
    table = pd.DataFrame(results[target]).assign(catalog=label)
    if target == "evidence":  # its experiments have catalogs of their own
        table = pd.DataFrame(results[target])
        write_world_rules(root / "results" / WORLD_RULES, stored_rule_files())
    write_csv(root / "results" / TARGET_TABLES[target], table)


def write_run(root, results=STORED):
    files = {name: f"rules/{name}.json" for name in results["rules"]}
    for name, file in files.items():
        write_json(root / file, "rule", {"parameters": results["rules"][name]})
    about = {"catalog": results["catalog"], "quick": False, "rules": files}
    write_json(root / "results/run.json", "run", about)
    for table in ("scores", "claims"):
        write_csv(root / f"results/{table}.csv", pd.DataFrame(results[table]))
    write_csv(root / "results/evidence.csv", pd.DataFrame(results["fair_tests"]))
    months = [
        {**rule, "alarm_cells": 0 if month else rule["alarm_cells"]}
        for rule in results["controls"]
        for month in range(rule["months"])
    ]
    write_csv(root / "results/controls.csv", pd.DataFrame(months))


def test_the_command_names_what_has_not_run_and_fails_on_one_parameter(tmp_path):
    folder, command = Folder(tmp_path), ("gprl", "verify")
    write_run(tmp_path)
    write_target(tmp_path, "skill")
    lines = folder.run(*command).stdout.splitlines()
    assert [line.partition(" (")[0] for line in lines] == [
        "`make`: equals the stored results",
        "`make evidence`: not run.",
        "`make ablations`: not run.",
        "`make frames`: not run.",
        "`make skill`: equals the stored results",
    ]
    changed = deepcopy(STORED)
    changed["rules"]["south"]["power.a1"] += 1e-9
    write_run(tmp_path, changed)
    done = folder.run(*command, check=False)
    assert done.returncode == 1
    assert "rule south: 1 of 32 parameters differ; power.a1" in done.stdout


@pytest.mark.parametrize(
    ("target", "column", "change"),
    [
        ("skill", "gain", 0.01),
        ("skill", "events", 1),
        ("skill", "expected", 50),
        ("frames", "cost", 0.0002),
        ("evidence", "lead", 0.001),
        ("evidence", "targets", 1),
        ("ablations", "cost_median", 1e-5),
    ],
)
def test_each_target_is_checked_even_without_the_main_run(tmp_path, target, column, change):
    write_target(tmp_path, target)
    assert verify(tmp_path)[f"make {target}"].faults == []
    changed = deepcopy(STORED)
    changed[target][0][column] += change
    write_target(tmp_path, target, changed)
    (fault,) = verify(tmp_path)[f"make {target}"].faults
    assert f"{column} is" in fault


@pytest.mark.parametrize("experiment", ["world", "published"])
def test_the_main_runs_evidence_is_checked(tmp_path, experiment):
    changed = deepcopy(STORED)
    next(row for row in changed["fair_tests"] if row["experiment"] == experiment)["lead"] += 0.003
    write_run(tmp_path, changed)
    (fault,) = verify(tmp_path)["make"].faults
    assert f"{experiment} all" in fault


def test_a_retrained_world_rule_must_equal_the_stored_one_to_the_last_bit(tmp_path):
    write_target(tmp_path, "evidence")
    rules = read_json(tmp_path / "results" / WORLD_RULES, "world_rules")["rules"]
    rules["N40W130"]["power.a1"] = math.nextafter(rules["N40W130"]["power.a1"], 9)
    write_json(tmp_path / "results" / WORLD_RULES, "world_rules", {"rules": rules})
    (fault,) = verify(tmp_path)["make evidence"].faults
    assert fault.startswith("rule N40W130: 1 of 32 parameters differ")


def test_the_headline_is_the_same_from_the_stored_rules_and_from_the_retrained():
    def main_rows(table):
        rows = (
            row for row in STORED[table] if (row["experiment"], row["variant"]) == ("world", None)
        )
        known = ({key: value for key, value in row.items() if value is not None} for row in rows)
        return [row | {"catalog": "", "stored_rules": None} for row in known]

    assert main_rows("fair_tests")[0]["targets"] >= 400
    assert main_rows("fair_tests") == main_rows("evidence")


def test_another_catalogs_table_is_not_taken_for_ours(tmp_path):
    write_target(tmp_path, "skill", label="mine.csv")
    with pytest.raises(InputError, match="can be verified"):
        verify(tmp_path)
    write_run(tmp_path)
    assert "no results are stored" in verify(tmp_path)["make skill"].outcome


def run_on_comcat(root, **verdicts):
    """The stored run on all magnitudes, as if from another catalog and with other verdicts."""
    run = deepcopy(stored_results("all_magnitudes"))
    run["catalog"] |= {"name": "ComCat", "checksum": "another"}
    for claim in run["claims"]:
        if claim["id"] in verdicts:
            claim |= {"verdict": verdicts[claim["id"]], "ours": "a measurement of this run"}
    write_run(root, run)
    return run["claims"]


def same_column(lines):
    return {line.split()[0]: line.split()[-1] for line in lines[1 : lines.index("")]}


def test_after_make_paper_another_verdict_is_named_and_is_no_failure(tmp_path):
    untested = "cannot be tested in a quick run"
    claims = run_on_comcat(tmp_path, S4_scale="differs", power_north=untested)
    done = Folder(tmp_path).run("gprl", "verify")
    lines = done.stdout.splitlines()
    table = same_column(lines[1:])
    copied = {claim["id"] for claim in claims if claim["stored"]}
    expected = {claim["id"]: "yes" for claim in claims} | {"S4_scale": "NO"}
    assert table == expected | dict.fromkeys([*copied, "power_north", "S5_ratio"], "-")
    assert "   This run (differs): a measurement of this run" in lines
    assert f"The same: {len(claims) - 7}. Not the same: 1. Not compared: 6." in done.stdout


@pytest.mark.parametrize(("catalog", "same"), [("ComCat", "NO"), ("mine.csv", "-")])
def test_claims_of_the_ablations_count_only_from_the_same_catalog(tmp_path, catalog, same):
    claim = next(each for each in run_on_comcat(tmp_path) if each["id"] == "sum_beats_product")
    own = claim | {"verdict": "differs", "stored": False, "catalog": catalog}
    write_csv(tmp_path / "results/ablations/claims.csv", pd.DataFrame([own]))
    assert same_column(verify(tmp_path)["make paper"].details)["sum_beats_product"] == same
