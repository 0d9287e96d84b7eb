"""What a change makes the workflow do again, read from its dry run."""

import json
import os
import shutil
import signal
import subprocess
from contextlib import contextmanager

import pandas as pd
import pytest
import yaml
from running import Folder, signal_tree, wait_for, write_tonga_catalog

from gprl.core.errors import InputError
from gprl.plan.locking import hold_lock
from gprl.prediction.one_frame import read_prediction

pytestmark = pytest.mark.slow

FIGURES = {"draw_experiment_figures", "draw_verdict_figures", "write_report", "publish_run"}
TESTS = FIGURES | {"explain_alarm", "apply_rule", "score_rules", "map_months"}
TESTS |= {"compare_rules", "judge_claims", "list_earthquakes"}
TRAINING = TESTS | {"train_rule"}
INDEX = TRAINING | {"compute_index"}
EVERYTHING = INDEX | {"read_catalog", "split_epochs"}


@contextmanager
def restored(path):
    content, status = path.read_bytes(), path.stat()
    try:
        yield path
    finally:
        path.write_bytes(content)
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


@pytest.fixture
def copy(tonga, tmp_path):
    return Folder(shutil.copytree(tonga.path, tmp_path / "copy"), tonga.clone)


@pytest.mark.parametrize("cores", [1, 7])
def test_nothing_runs_when_only_the_cores_change(tonga, cores):
    assert tonga.planned("--cores", cores) == set()


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("figures={dpi: 100}", FIGURES),
        ("training={mutation_rate: 0.01}", TRAINING),
        ("index={spatial_km: [5, 25]}", INDEX),
    ],
)
def test_a_setting_reruns_its_stage_and_what_follows(tonga, setting, expected):
    assert tonga.planned(config=[setting]) == expected


@pytest.mark.parametrize(
    ("module", "expected"),
    [
        ("figures/maps.py", FIGURES),
        ("prediction/scoring.py", TESTS),
        ("rule/links.py", TRAINING | {"compile_kernel"}),
        ("index/compute.py", INDEX),
        ("cli/predict.py", set()),
        ("catalog/download/client.py", set()),
        ("rule/scale.py", set()),
    ],
)
def test_an_edit_to_the_package_reruns_what_depends_on_it(tonga, module, expected):
    with restored(tonga.clone / "src/gprl" / module) as path:
        path.write_text(path.read_text() + "\nEDITED = True\n")
        assert tonga.planned() == expected


def test_a_comment_or_a_docstring_reruns_nothing(tonga):
    with restored(tonga.clone / "src/gprl/training/breeding.py") as path:
        path.write_text(
            path.read_text().replace("Children from", "Offspring of") + "\n# A remark.\n"
        )
        assert tonga.planned() == set()


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("run=full", set()),
        ("training={seed: 1}", TRAINING),
        ("figures={dpi: 100}", FIGURES),
        ("catalog_options={skip_unreadable: true}", EVERYTHING),
    ],
)
def test_results_are_checked_without_snakemakes_records(copy, setting, expected):
    shutil.rmtree(copy.path / ".snakemake")
    assert copy.planned("--rerun-triggers", "mtime", config=[setting]) == expected


def test_snakemakes_own_triggers_come_before_the_check_of_stamps(copy):
    command = ["gprl", "run", "-n", "--config", "quick=true", "training={seed: 1}"]
    with_records = copy.run(*command).stdout
    shutil.rmtree(copy.path / ".snakemake")
    assert "Params have changed" in with_records and "Forced" not in with_records
    assert "reason: Forced execution" in copy.run(*command).stdout


def test_a_prediction_is_made_for_a_month_that_the_config_does_not_list(copy):
    (folder,) = copy.path.glob("results/runs/*/quick/predictions/tonga")
    file = (folder / "tonga_2020-03.parquet").relative_to(copy.path)
    copy.run("gprl", "run", file, "--cores", 1, "--config", "quick=true")
    assert read_prediction(copy.path / file).summary["frame"]["target"] == "2020-03"


def test_a_result_replaced_by_an_older_file_is_noticed(copy):
    (rule,) = copy.path.glob("results/runs/*/quick/rules/tonga.json")
    for path, expected in ((rule, TRAINING), (copy.path / "results/scores.csv", {"publish_run"})):
        with restored(path):
            status = path.stat()
            path.write_text(path.read_text() + "\n")
            os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
            assert copy.planned() == expected


def test_a_rule_file_replaced_by_an_older_one_is_applied_again(copy):
    (trained,) = copy.path.glob("results/runs/*/quick/rules/tonga.json")
    config = yaml.safe_load((copy.path / "config.yaml").read_text())
    config["experiments"] = [
        {"name": "kept", "rule": "kept.json", "tests": config["experiments"][0]["tests"]}
    ]
    (copy.path / "config.yaml").write_text(yaml.safe_dump(config))
    content, peaks = json.loads(trained.read_text()), []
    for change in (0, 0.5):
        content["parameters"]["energy.a1"] += change
        (copy.path / "kept.json").write_text(json.dumps(content))
        os.utime(copy.path / "kept.json", (1e9, 1e9))
        copy.shell("gprl run --cores 2 --config quick=true")
        peaks.append(pd.read_csv(copy.path / "results/scores.csv")["peak"].item())
    assert peaks[0] != peaks[1]
    assert copy.planned() == set()


def test_another_or_an_edited_catalog_reruns_everything(copy):
    assert copy.planned() == set()
    write_tonga_catalog(copy.path / "other.csv", seed=1)
    assert copy.planned(config=["catalog=other.csv"]) == EVERYTHING | {"compile_kernel"}
    write_tonga_catalog(copy.path / "events.csv", seed=1)
    assert copy.planned() == EVERYTHING


def test_results_copied_to_another_machine_need_only_their_figures(copy):
    shutil.rmtree(copy.path / ".snakemake")
    shutil.rmtree(next(copy.path.glob("results/runs/*/quick/figures")))
    (copy.path / "results/report.html").unlink()
    with restored(copy.clone / "workflow/scripts/compute_index.py") as script:
        script.touch()
        assert copy.planned("--rerun-triggers", "mtime") == FIGURES


def test_a_quick_run_does_not_pass_for_a_full_one(tonga):
    assert tonga.planned(config=["quick=false"]) == TRAINING | {"compile_kernel"}


def test_a_second_run_in_the_same_folder_is_refused(copy):
    with hold_lock(copy.path / "results/.lock"):
        assert "another run is working" in copy.error("gprl", "run", "--cores", 1)


def test_runs_stay_side_by_side(copy):
    scores = (copy.path / "results/scores.csv").read_text()
    write_tonga_catalog(copy.path / "other.csv", seed=1)
    copy.shell("gprl run --cores 2 --config quick=true catalog=other.csv")
    assert (copy.path / "results/scores.csv").read_text() != scores
    assert copy.planned() == {"publish_run"}
    copy.shell("gprl run --cores 1 --config quick=true")
    assert (copy.path / "results/scores.csv").read_text() == scores


def test_forcing_retrains_a_batch_and_deleting_removes_its_rules(copy):
    command = ["gprl", "run", "--cores", 2, "--config", "quick=true"]
    command += ["seeds={experiments: [tonga], count: 2}", "--", "train"]

    def dates(*flags):
        copy.run(*command[:2], *flags, *command[2:])
        rules = sorted(copy.path.glob("results/runs/*/quick/seeds/tonga/*.json"))
        return [rule.stat().st_mtime_ns for rule in rules]

    first = dates()
    assert len(first) == 2 and dates() == first
    assert min(forced := dates("-R", "train_batch")) > max(first)
    assert min(dates("--forceall")) > max(forced)
    assert dates("--delete-all-output") == []
    assert not list(copy.path.glob("results/runs/*/quick/rules/*.json"))


def test_a_batch_that_is_killed_while_it_replaces_its_rules_carries_on(copy):
    (run,) = copy.path.glob("results/runs/*/quick")
    command = ["gprl", "run", str((run / "seeds/tonga").relative_to(copy.path)), "--cores", "1"]
    settings = ["--config", "quick=true", "seeds={experiments: [tonga]}"]
    copy.run(*command, *settings)
    settings.append("quick_training={seeds: 12}")
    with subprocess.Popen(command + settings, cwd=copy.path, env=copy.environment) as process:
        wait_for(process, run, "seeds/tonga.unfinished/seed_4.generation.parquet")
        signal_tree(process.pid, signal.SIGKILL)
    log = copy.run(*command, "--snakemake-log", *settings).stderr
    assert "training seeds/tonga/seed_12" in log and "kept seeds/tonga/seed_3" in log
    assert len(list(run.glob("seeds/tonga/*.json"))) == 12


def test_touch_sticks(copy):
    changed = "training={seed: 1}"
    assert "train_rule" in copy.planned(config=[changed])
    copy.run("gprl", "run", "--touch", "--cores", 1, "--config", "quick=true", changed)
    assert copy.planned(config=[changed]) == set()


def test_the_same_command_carries_on_after_a_kill(copy):
    def command(run, cores):
        return [
            "gprl",
            "run",
            "train",
            "--snakemake-log",
            "--cores",
            str(cores),
            "--config",
            f"run={run}",
            "training={generations: 60}",
        ]

    with subprocess.Popen(command("killed", 1), cwd=copy.path, env=copy.environment) as process:
        wait_for(process, copy.path, "results/runs/*/killed/rules/*.checkpoint.parquet")
        try:
            with pytest.raises(InputError, match="another run is working"):
                hold_lock(copy.path / "results/.lock")
        finally:
            signal_tree(process.pid, signal.SIGKILL)
    assert not list(copy.path.glob("results/runs/*/killed/rules/*.json"))
    assert "resuming after generation" in copy.run(*command("killed", 2)).stderr
    copy.run(*command("unbroken", 2))
    killed, unbroken = (
        next(copy.path.glob(f"results/runs/*/{run}/rules/tonga.json"))
        for run in ("killed", "unbroken")
    )
    assert killed.read_text() == unbroken.read_text()
