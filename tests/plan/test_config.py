import json
import re
from collections import Counter
from dataclasses import asdict

import pytest
from running import ROOT, Folder, write_tonga_catalog

from gprl.core.config import default_config
from gprl.core.errors import InputError
from gprl.core.schema import config_schema
from gprl.index.settings import IndexSettings
from gprl.plan import products, resources
from gprl.plan.build import make_plan
from gprl.plan.checks import check_coverage, check_memory
from gprl.plan.figure_list import all_figures
from gprl.plan.resources import local_ranks
from gprl.rule.files import load_rule, with_settings, write_rule
from gprl.studies.rule_table import RuleRow
from gprl.training.settings import TrainingSetup

JULY = {"region": "south", "target": "2019-07"}


def one(**entry):
    return {"experiments": [{"name": "mine", **entry}]}


def test_the_default_config_equals_the_defaults_in_the_package():
    config = default_config()
    assert IndexSettings.from_mapping(config["index"]) == IndexSettings()
    assert TrainingSetup.from_mapping(config) == TrainingSetup()
    for section, settings in {"index": asdict(IndexSettings()), **asdict(TrainingSetup())}.items():
        if section != "quick":
            assert (
                set(settings)
                == set(config[section])
                == set(config_schema()["properties"][section]["properties"])
            )
    assert set(config) == set(config_schema()["properties"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"trainig": {}}, "unknown setting trainig; did you mean training?"),
        ({"training": {"populaton": 5}}, "training.populaton; did you mean population?"),
        (
            one(train=JULY, cost={"treshold": 4}),
            "experiments[0].cost.treshold; did you mean threshold?",
        ),
        (one(train={"region": "south", "targt": 1}), "did you mean target?"),
        ({"training": {"population": "many"}}, "training.population: 'many' is not of type"),
        ({"cost": {"threshold": float("nan")}}, "cost.threshold"),
        ({"training": {"exponent_range": [3, 1]}}, "exponent_range is inverted"),
        (
            {"regions": {"south": [-115, -120, 30, 40, 0, 5]}},
            "region south: box -115 -120 30 40 0 5 is inverted",
        ),
        ({"regions": {"a b; rm": [0, 1, 0, 1, 0, 5]}}, "'a b; rm' is not valid"),
        ({"run": "../up"}, "setting run"),
        ({"index": {"step": [0.3, 0.1, 5]}}, "longitude step 0.3 does not divide"),
        (
            one(train={**JULY, "target": "1985-01"}),
            "mine: catalog bundled covers 1980-01 to 2025-10",
        ),
        (one(train={**JULY, "region": "mars"}), "there is no region mars"),
        (one(tests=[JULY]), "give either `train` or `rule`"),
        (one(rule="published"), "needs `tests`"),
        (one(rule="missing.json", tests=[JULY]), "no rule file missing.json"),
        (one(train=JULY, prior="mine"), "must be a trained experiment listed above"),
        (one(train=JULY, catalog="comcat"), "only the run's own catalog is downloaded"),
        (one(train=JULY, catalog="absent.csv"), "there is no catalog file absent.csv"),
        ({"experiments": [{"name": "a", "train": JULY}] * 2}, "used twice"),
        ({"shape": {"factors": ["heat"]}}, "shape.factors has 'heat'; use energy, power"),
        (
            {"shape": {"factors": ["heat"], "fields": [{"name": "heat", "file": "no.csv"}]}},
            "no file no.csv",
        ),
        (one(train={"region": "south"}), "give `train` one `target`, or `targets`"),
        (
            one(train={"region": "south", "targets": ["2012-01", "2011-01"]}),
            "`targets` is inverted",
        ),
        (one(train={"region": "south", "targets": ["1981-01", "2011-01"]}), "lower history_epochs"),
        ({"training": {"population": 10**11}}, "GB of memory"),
        ({"index": {"step": [0.0001, 0.0001, 5]}}, "use a larger step"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named_in_one_line(changes, words):
    with pytest.raises(InputError, match=re.escape(words)) as fault:
        plan = make_plan(changes)
        check_coverage(plan)
        check_memory(plan)
    assert "\n" not in str(fault.value)


@pytest.mark.slow
def test_the_workflow_shows_a_fault_before_any_job(tmp_path):
    write_tonga_catalog(tmp_path / "short.csv")
    folder = Folder(tmp_path)
    assert "did you mean catalog?" in folder.error("gprl", "run", "-n", "--config", "catalgo=x")
    line = folder.error("gprl", "run", "-c1", "--config", "catalog=short.csv")
    assert "catalog short.csv covers 2016-01 to 2020-11" in line
    assert not (tmp_path / "results").exists()


def test_text_from_the_command_line_becomes_numbers():
    plan = make_plan({"training": {"population": "1e3", "bayesian_update": "false"}})
    training = plan.experiments["south"].setup.training
    assert (training.population, training.bayesian_update) == (1000, False)


def test_table_s2_keeps_its_factors_whatever_the_config_trains():
    experiments = make_plan({"shape": {"factors": ["laplacian"]}}).experiments
    assert experiments["published"].setup.shape.factors == ("energy", "power", "vorticity")
    assert experiments["south"].setup.shape.factors == ("laplacian",)


def test_table_s2_keeps_its_links_and_a_rule_file_keeps_everything(tmp_path):
    write_rule(tmp_path / "rule.json", with_settings(load_rule(), {"cost": {"threshold": 5}}), {})
    entries = [
        {"name": name, "rule": rule, "tests": [JULY]}
        for name, rule in (("a", "published"), ("b", str(tmp_path / "rule.json")))
    ]
    changes = {"index": {"spatial_km": [7]}, "shape": {"vorticity": "none"}, "experiments": entries}
    published, stored = make_plan(changes).experiments.values()
    assert (published.tests[0].settings.spatial_km, published.setup.shape.vorticity) == (
        (10, 25),
        "none",
    )
    assert (stored.setup.cost.threshold, stored.setup.shape.vorticity) == (5, "paper")


def test_the_default_plan_holds_the_whole_paper_and_a_moved_box_does_not():
    numbers = [name.split("_")[1] for name in all_figures(make_plan({})) if name.startswith("fig_")]
    assert numbers == [*"12345", *(f"S{n}" for n in range(1, 19))]
    assert len(products.table_names(make_plan({}))) == 6
    moved = make_plan({"regions": {"south": [-119, -115, 30, 40, -10, 30]}})
    assert {name for name in all_figures(moved) if name.startswith("fig_")} <= {
        "fig_5_large_events",
        "fig_S18_large_event_fields",
    }


@pytest.mark.slow
def test_dry_run_and_graph_work_with_no_results(tmp_path):
    folder, snakefile = Folder(tmp_path), ROOT / "Snakefile"
    assert (
        folder.run("snakemake", "-s", snakefile, "--dag").stdout.count('label = "train_rule') == 7
    )
    assert "train_batch" in folder.planned("ablations")
    assert "download_catalog" in folder.planned(config=["catalog=comcat"])
    assert not (tmp_path / "results").exists()


def test_a_test_that_the_training_has_seen_is_labelled_hindsight():
    tests = [
        {**JULY, "target": "2019-06"},
        {**JULY, "target": "2019-08"},
        {**JULY, "region": "north"},
        {**JULY, "region": "large"},
    ]
    roles = [
        each["role"] for each in products.planned_tests(make_plan(one(train=JULY, tests=tests)))
    ]
    assert roles == ["training", "hindsight", "test", "test", "hindsight"]


def test_cluster_resources_grow_with_the_work():
    experiments = make_plan({}).experiments
    south, large = experiments["south"], experiments["large_event"]
    for need in (resources.rank_memory_mb, resources.training_minutes):
        assert need(south) < need(large)


def test_any_experiment_gets_further_seeds_by_one_setting():
    assert [row.id for row in make_plan({}).rows("seeds")] == [
        f"seeds/{name}/seed_{seed}"
        for name in ("south_penalty", "large_event_penalty")
        for seed in range(1, 13)
    ]
    for search, population in (("ranked", 1000), ("paper", 5000), (None, 5000)):
        plan = make_plan({"seeds": {"experiments": ["chain_2"], "search": search}})
        last = plan.rows("seeds")[-1]
        assert (last.prior, last.setup.training.population) == ("rules/chain_1", population)
    with pytest.raises(InputError, match="sooth is not a trained experiment"):
        make_plan({"seeds": {"experiments": ["sooth"]}}).rows("seeds")


def test_only_full_size_searches_and_experiments_get_mpi_jobs():
    def with_mpi(changes):
        plan = make_plan(changes)
        rows = [
            *plan.experiments.values(),
            *plan.rows("seeds"),
            *plan.rows("ablations"),
            *plan.rows("frames"),
        ]
        return {row.study for row in rows if not row.batch}

    assert with_mpi({}) == {"rules"}
    assert with_mpi({"seeds": {"search": "paper"}}) == {"rules", "seeds"}


def test_every_row_survives_the_trip_to_its_job():
    plan = make_plan({})
    for row in (
        plan.experiments["published"],
        plan.rows("seeds")[-1],
        plan.rows("ablations")[-1],
        *plan.rows("frames")[-2:],
    ):
        assert RuleRow.from_description(json.loads(json.dumps(row.describe()))) == row


def test_the_target_figures_makes_only_the_papers_own(tmp_path):
    output = Folder(tmp_path).run("gprl", "run", "-n", "figures").stdout
    published = set(re.findall(r"paper_figures/([\w.]+)", output))
    assert Counter(name.partition("_")[0] for name in published) == {"fig": 2 * 23, "table": 6}
    assert not re.search("train_batch|score_rules|chain_|extra_|write_report", output)


@pytest.mark.parametrize(
    ("cores", "searches", "ranks"), [(2, 2, 1), (2, 1, 2), (8, 2, 4), (2, 17, 1), (None, 2, 20)]
)
def test_the_full_size_searches_share_the_cores(cores, searches, ranks):
    assert local_ranks(make_plan({}).experiments["south"], cores, searches) == ranks


def test_captions_go_by_settings_and_not_by_names():
    usual = all_figures(make_plan({}))
    noted = {name: each.note.split()[1] for name, each in usual.items() if each.note}
    stored = dict.fromkeys(
        ("extra_leads", "extra_molchan", "extra_planted", "extra_information"), "result,"
    )
    assert noted == {"extra_finding": "rules,"} | stored
    assert usual["fig_5_large_events"].options["penalties"] == [0, 0.1]
    entries = make_plan({}).config["experiments"]
    penalty = {"training": {"alarm_penalty": 0.2}}
    penalised = all_figures(
        make_plan(
            {"experiments": [each | penalty if "train" in each else each for each in entries]}
        )
    )
    for name in ("fig_5_large_events", "fig_S18_large_event_fields", "extra_rules_on_north"):
        assert "printed" not in f"{penalised[name].caption} {penalised[name].options}"
    no_curl = all_figures(make_plan({"shape": {"vorticity": "none"}}))
    assert no_curl["fig_3_feasibility_2p5km"].caption.endswith("shape.vorticity = none.")
    assert not no_curl["fig_1_architecture"].note


def test_the_papers_experiments_are_known_wherever_their_penalty_of_0_is_set():
    usual = make_plan({})
    entries = [
        {key: value for key, value in entry.items() if value != {"alarm_penalty": 0}}
        for entry in usual.config["experiments"]
    ]
    shared = make_plan({"experiments": entries, "training": {"alarm_penalty": 0}})
    assert shared.experiments == usual.experiments
    assert list(all_figures(shared)) == list(all_figures(usual))


def test_a_quiet_run_names_a_target_that_does_not_exist(tmp_path):
    assert "figurs" in Folder(tmp_path).error("gprl", "run", "figurs", "--cores", 1)
