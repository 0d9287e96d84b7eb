"""A bad config gets one short line that names the file or key, even in a dry run."""

import datetime
import re

import pytest
from running import ROOT, Folder

from gprl.core import config
from gprl.core.errors import InputError
from gprl.core.schema import check_settings
from gprl.plan.build import make_plan
from gprl.plan.checks import check_memory
from gprl.plan.figure_list import all_figures

JULY = {"region": "south", "target": "2019-07"}
FRAMES = {"name": "a", "train": {"region": "south", "targets": ["2019-06", "2019-07"]}}


def laughs(level, depth=12):
    """Each line holds nine aliases of the line before, laid out as `level` says."""
    lines = [f"a{n}: &a{n} " + level([f"*a{n - 1}"] * 9) for n in range(1, depth)]
    return "\n".join(["a0: &a0 {x: y}", *lines])


def in_list(aliases):
    return f"[{', '.join(aliases)}]"


def in_mapping(aliases):
    return "{" + ", ".join(f"k{n}: {alias}" for n, alias in enumerate(aliases)) + "}"


FILES = {
    "tab": ("index:\n\tstep: [1, 1, 5]\n", ", line 2: YAML allows no tab here"),
    "tab after a colon": ("run: a\nquick:\ttrue\n", ", line 2: YAML allows no tab here"),
    "open bracket": ("run: [a\nquick: true\n", "in what starts on line 1"),
    "two documents": ("run: a\n---\nrun: b\n", ", line 2: not valid YAML"),
    "unknown alias": ("run: *a\n", ", line 1: not valid YAML"),
    "no such day": ("run: a\nend: 2018-02-30\n", ", line 2: YAML cannot read this date"),
    "list": ("- a\n", "a config needs lines of `key: value`"),
    "empty": ("", "a config needs lines of `key: value`"),
    "Latin-1": ("run: a\n# caf\xe9\n", ", line 2: this is not UTF-8"),
    "NUL": ("run: a\n\0\n", ", line 2: there is a control character"),
    "aliases in lists": (laughs(in_list), "the aliases expand to over"),
    "aliases in mappings": (laughs(in_mapping), "the aliases expand to over"),
    "merged aliases": (laughs(lambda a: f"{{<<: {in_list(a)}}}"), "the aliases expand to over"),
    "alias of itself": ("a: &a [*a]", "nested over 50 levels"),
    "chain of aliases": (laughs(lambda a: in_list(a[:1]), 600), "nested over 50 levels"),
    "deep YAML": ("a: " + "[" * 100_000, "nested over 50 levels"),
    "deep JSON": ("[" * 100_000, "nested over 50 levels"),
    "huge": ("#" * 2_000_000, "is over 1,000,000 bytes"),
}


@pytest.mark.parametrize("fault", FILES)
def test_a_bad_file_is_named(tmp_path, fault):
    text, words = FILES[fault]
    (tmp_path / "my.yaml").write_bytes(text.encode("latin-1"))
    with pytest.raises(InputError, match=r"my\.yaml.*" + re.escape(words)) as error:
        config.check_config_files([tmp_path / "my.yaml"])
    assert "\n" not in str(error.value)


@pytest.mark.parametrize(
    "text", ["a: &a {x: 1}\nb: *a\nc: {<<: *a, y: 2}\n", '{\n\t"run": "a"\n}', "\ufeffrun: a\r\n"]
)
def test_anchors_json_and_windows_files_pass(tmp_path, text):
    (tmp_path / "my.yaml").write_bytes(text.encode())
    config.check_config_files([tmp_path / "my.yaml"])


@pytest.mark.slow
def test_the_workflow_blames_the_config_file(tmp_path):
    folder, text = Folder(tmp_path), FILES["tab"][0]
    (tmp_path / "my.yaml").write_text(text)
    assert "my.yaml, line 2" in folder.error("gprl", "run", "-n", "--configfile", "my.yaml")
    (tmp_path / "config.yaml").write_text(text)
    assert "config.yaml, line 2" in folder.error("snakemake", "-n", "-s", ROOT / "Snakefile")


@pytest.mark.parametrize("day", [datetime.date(2018, 10, 25), "2018-10-25"], ids=type)
def test_a_day_in_place_of_any_month(day):
    for changes in (
        {"experiments": [{"name": "a", "train": {**JULY, "target": day}}]},
        {"frames": [{"name": "a", "train": {"region": "south", "targets": [day, day]}}]},
        *({"download": {key: day}} for key in ("start", "end")),
        *({"paper": {key: day}} for key in ("spatial_index_month", "example_target")),
        *({"skill": {key: [day]}} for key in ("test_starts", "export_months")),
        {"skill": {"test_end": day}},
    ):
        with pytest.raises(InputError, match=r"^setting .* write it as 2018-10, or as"):
            check_settings(changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"run": "a b" * 5000},
        {"index": {"step": list(range(1, 5000))}},
        {"experiments": {"name": [["long"] * 500] * 50}},
        {"key\n" * 5000: 1},
        {"regions": {"a" * 5000: 1}},
        {"skill": {"test_end": "x" * 5000}},
        {"training": {"population": 10**400}},
    ],
)
def test_a_schema_error_is_short(changes):
    with pytest.raises(InputError) as error:
        check_settings(changes)
    assert len(str(error.value)) < 350
    assert "\n" not in str(error.value)


FINE = {"step": [0.0001, 0.0001, 5]}
PUBLISHED = config.default_config()["experiments"][0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"index": FINE}, "experiment published: a grid of .* over the limit of 512 GB"),
        ({"index": {"step": [1e-320, 0.1, 5]}}, "more cells than any memory holds"),
        ({"training": {"population": 10**10}}, "experiment south: training .* 512 GB"),
        ({"ablations": {"population": 10**10}}, "ablations: training .* 512 GB"),
        ({"ablations": {"variants": [{"name": "a", "index": FINE}]}}, "ablations: a grid"),
        ({"experiments": [{**FRAMES, "index": FINE}]}, "experiment a: a grid"),
        ({"index": {"step": [0.003125, 0.003125, 5]}}, "controls.experiments: large_event"),
        (
            {"index": FINE, "experiments": [{**PUBLISHED, "index": {"step": [0.1, 0.1, 5]}}]},
            "setting paper: a map of",
        ),
        ({"seeds": {"count": 10_001}}, "setting seeds.count"),
    ],
)
def test_planning_refuses_what_no_machine_could_hold(changes, words):
    with pytest.raises(InputError, match=words):
        plan = make_plan(changes)
        all_figures(plan), plan.rows("ablations")


def test_a_plan_may_outgrow_this_machine_but_a_local_run_may_not(monkeypatch):
    monkeypatch.setattr("gprl.core.machine.memory_bytes", lambda *_: 4e9)
    large = {"population": 10**7}
    plan = make_plan({"ablations": large, "frames": [{**FRAMES, "training": large}]})
    check_memory(plan.experiments.values())
    for study in ("ablations", "frames"):
        with pytest.raises(InputError, match=r"this machine allows 4\.0 GB"):
            check_memory(plan.rows(study))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "setting"),
    [
        ("all", "training={population: 1e10}"),
        ("ablations", "ablations={population: 1e10}"),
        ("frames", f"frames={[{**FRAMES, 'index': FINE}]}"),
    ],
)
def test_a_dry_run_refuses_it(tmp_path, target, setting):
    assert "512 GB" in Folder(tmp_path).error("gprl", "run", "-n", target, "--config", setting)
