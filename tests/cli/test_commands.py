"""`gprl predict` and `gprl train`, with real MPI ranks and real faults."""

import json
import resource
import signal
import subprocess
import sys

import pandas as pd
import pytest
from running import ROOT, Folder, signal_tree, wait_for

from gprl.cli.run import _snakefile_for
from gprl.epochs.files import write_epochs
from gprl.index.model import write_index

FRAME = ["--box", -118.5, -116.5, 34, 37, -5, 20, "--target", "2019-07"]
TRAIN = [
    "gprl",
    "train",
    *FRAME,
    "--population",
    4001,
    "--generations",
    40,
    "--seed",
    3,
    "-o",
    "my rule.json",
]


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.fixture(scope="module")
def one_rank(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("one_rank"))
    return folder.run(*TRAIN), folder.path / "my rule.json"


@pytest.fixture(scope="module")
def job(tmp_path_factory, ridgecrest, bundled):
    """The MPI program and its arguments, all but --ranks."""
    path = tmp_path_factory.mktemp("job")
    write_index(path / "index.parquet", ridgecrest[0])
    write_epochs(path / "epochs", bundled)
    setup = json.dumps({"training": {"population": 100, "generations": 3}})
    inputs = ["--index", path / "index.parquet", "--epochs", path / "epochs", "--setup", setup]
    return [sys.executable, "-m", "gprl.training.job", *inputs, "--output", "rule.json"]


def test_predict_prints_one_object_and_writes_the_cells(folder, one_rank):
    done, rule = one_rank
    predicted = json.loads(
        folder.run("gprl", "predict", *FRAME, "--rule", rule, "-o", "c.parquet").stdout
    )
    for key in ("events_used", "observed_cells", "alarm_cells", "peak", "cost"):
        assert predicted[key] == json.loads(done.stdout)[key]
    cells = pd.read_parquet(folder.path / "c.parquet")
    assert " ".join(cells) == "longitude latitude depth energy power vorticity predicted observed"
    assert cells.iloc[[0, 1, 20, 600], :3].to_numpy().tolist() == [
        [-118.45, 34.05, -2.5],
        [-118.35, 34.05, -2.5],
        [-118.45, 34.15, -2.5],
        [-118.45, 34.05, 2.5],
    ]
    assert (cells["predicted"] > 3.49).sum() == predicted["alarm_cells"]
    assert "generation 40/40: best cost" in done.stderr
    assert folder.run("gprl", "formula", rule).stdout in done.stderr


@pytest.mark.parametrize(
    ("events", "words"), [(200, "raises no alarm"), (0.0001, "the index reaches")]
)
def test_an_index_out_of_scale_is_explained(folder, events, words):
    done = folder.run("gprl", "predict", *FRAME, "--events-per-epoch", events)
    warning = done.stderr.splitlines()[0]
    assert words in warning
    assert "events_per_epoch" in warning
    assert json.loads(done.stdout)["events_per_epoch"] == events


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["predict", *FRAME, "--target", "2031-01"], "choose a target up to 2025-11"),
        (
            ["predict", *FRAME, "--rule", ROOT / "LICENSE"],
            "LICENSE is not a gprl rule file; give `published`",
        ),
        (["predict", *FRAME, "-o", "."], "is a folder"),
        (["train", *FRAME, "--population", 0, "-o", "r.json"], "training.population"),
        (["train", *FRAME, "--threshold", 9, "--ranks", 2, "-o", "r.json"], "nothing to train on"),
        (["train", *FRAME, "--prior", "published", "-o", "r.json"], "cannot be a prior"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_one_line_and_writes_nothing(folder, arguments, words):
    assert words in folder.error("gprl", *arguments)
    assert not list(folder.path.iterdir())


@pytest.mark.parametrize("ranks", [2, pytest.param(3, marks=pytest.mark.slow)])
def test_the_rule_does_not_depend_on_the_ranks(folder, one_rank, ranks):
    assert folder.run(*TRAIN, "--ranks", ranks).stdout == one_rank[0].stdout
    assert (folder.path / "my rule.json").read_text() == one_rank[1].read_text()


@pytest.mark.slow
def test_nor_does_that_of_the_ranked_search(folder):
    command = ["gprl", "train", *FRAME, "--search", "ranked", "--generations", 4, "-o", "r.json"]
    one, two = (folder.run(*command, "--ranks", ranks).stdout for ranks in (1, 2))
    assert one == two
    assert json.loads(one)["training"]["population"] == 1000


@pytest.mark.slow
def test_a_killed_training_resumes_on_other_ranks_to_the_same_rule(folder, one_rank):
    command = list(map(str, TRAIN))
    with subprocess.Popen(command, cwd=folder.path, env=folder.environment) as process:
        wait_for(process, folder.path, "my rule.checkpoint.parquet")
        signal_tree(process.pid, signal.SIGKILL)
    assert not (folder.path / "my rule.json").exists()
    assert "resuming after generation" in folder.run(*TRAIN, "--ranks", 2).stderr
    assert (folder.path / "my rule.json").read_text() == one_rank[1].read_text()
    assert not (folder.path / "my rule.checkpoint.parquet").exists()


@pytest.mark.slow
def test_a_full_disk_is_named_and_keeps_the_old_file(folder):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    folder.run("gprl", "predict", *FRAME, "-o", "cells.parquet")
    before = (folder.path / "cells.parquet").read_bytes()
    line = folder.error("gprl", "predict", *FRAME, "-o", "cells.parquet", preexec_fn=small_disk)
    assert "cannot write cells.parquet" in line
    assert {path.name: path.read_bytes() for path in folder.path.iterdir()} == {
        "cells.parquet": before
    }


def test_a_wrong_world_size_names_the_mismatch(folder, job):
    assert "MPI mismatch: 2 ranks were asked for, but this process sees 1" in folder.error(
        *job, "--ranks", 2
    )


def test_a_fault_on_the_first_rank_alone_ends_all(folder, job):
    (folder.path / "rule.checkpoint.parquet").write_text("cut off")
    assert "rule.checkpoint.parquet is damaged" in folder.error(
        "mpiexec", "-n", 2, *job, "--ranks", 2
    )


@pytest.mark.slow
def test_a_fault_on_another_rank_alone_ends_all(folder, job):
    good = ["-n", 1, *job, "--ranks", 2]
    assert "no epochs file gone" in folder.error("mpiexec", *good, ":", *good, "--epochs", "gone")
    assert not (folder.path / "rule.json").exists()


def test_init_copies_the_defaults_and_overwrites_nothing(folder):
    folder.run("gprl", "init")
    assert (folder.path / "config.yaml").read_text() == (ROOT / "config.yaml").read_text()
    (folder.path / "config.yaml").write_text("run: mine")
    assert "already here" in folder.run("gprl", "init").stderr
    assert (folder.path / "config.yaml").read_text() == "run: mine"
    assert "already here" in folder.error("gprl", "init", "--catalog", "bundled")


def test_only_the_snakefile_that_init_wrote_is_run(tmp_path):
    (tmp_path / "Snakefile").write_text("rule theirs: ...")
    assert _snakefile_for(tmp_path) == ROOT / "Snakefile"
    (tmp_path / "Snakefile").write_text("include: gprl.SNAKEFILE")
    assert _snakefile_for(tmp_path) == tmp_path / "Snakefile"
