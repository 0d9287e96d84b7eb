"""The design of the fair tests, and the parts that make and measure a signal."""

import numpy as np
import pytest
import yaml
from running import GREEK_FILE, Folder

from gprl.catalog.load import load_catalog, load_region, load_requested
from gprl.catalog.model import event_epochs
from gprl.core.grid import Box
from gprl.core.months import month_label, parse_epoch
from gprl.core.sphere import unit_vectors
from gprl.forecasting.scoring.likelihood import active_log_likelihoods
from gprl.judging.targets import find_targets, places_of
from gprl.judging.zones import km_to_nearest
from gprl.paper.setup import LARGE_1992
from gprl.plan.build import make_plan
from gprl.plan.catalogs import catalog_requests
from gprl.plan.evidence import fair_test_rows
from gprl.studies.evidence import design
from gprl.studies.evidence.design import DEFAULT, EXTENDED
from gprl.studies.evidence.information import rescaled
from gprl.studies.evidence.planting import plant_precursors
from gprl.studies.evidence.table import main_rows, read_evidence
from gprl.studies.regions import STUDY_REGIONS, Region

OWN = {"experiments": [{"name": "mine", "train": {"region": "south", "target": "2019-07"}}]}
JAPAN = {"evidence": {"regions": ["japan"]}}


def test_a_region_is_the_same_cut_from_the_world_as_the_greek_file():
    cut = load_region("greece", STUDY_REGIONS["greece"].edges)
    assert cut.info.checksum == load_catalog(GREEK_FILE).info.checksum


def test_training_months_are_each_regions_first_and_leave_enough_targets():
    later = 0
    for name, region in STUDY_REGIONS.items():
        catalog, box = load_region(name, region.edges), Box.parse(region.box)
        span = range(parse_epoch("1990-01"), catalog.info.last_epoch + 1)
        epochs = find_targets(catalog.events, box, span, 6.8)["epoch"]
        assert [*map(month_label, epochs.unique()[:4])] == region.training_months.split()
        later += (epochs > epochs.unique()[:4].max()).sum()
    assert later >= 75


@pytest.mark.parametrize(
    ("config", "experiments", "controlled"),
    [
        ({}, ["world", "published"], ["large_event", "large_event_penalty"]),
        (JAPAN, list(design.EXPERIMENTS), ["large_event", "large_event_penalty"]),
        ({"quick": True}, [], ["large_event", "large_event_penalty"]),
        (
            {"catalog": "comcat"},
            ["small_events", "published"],
            ["large_event", "large_event_penalty"],
        ),
        (
            {"catalog": "comcat", "download": {"min_magnitude": 3}},
            ["published"],
            ["large_event", "large_event_penalty"],
        ),
        (OWN, [], ["mine"]),
        (OWN | {"evidence": {"experiments": ["planted"]}}, ["planted"], ["mine"]),
        (OWN | {"controls": {"experiments": []}}, [], []),
    ],
)
def test_what_a_config_runs_unasked(config, experiments, controlled):
    plan = make_plan(config)
    assert plan.fair_tests(DEFAULT) == experiments
    assert bool(plan.presets.stored_tests) == (config == {})
    assert [row.experiment for row in plan.controlled] == controlled


def test_the_extended_run_holds_every_rule_of_the_default_and_the_papers_search():
    default, extended = (
        {
            (row.id, row.setup, row.train)
            for test in design.EXPERIMENTS
            if test != design.WORLD  # whose default size trains nothing
            for row in fair_test_rows(test, make_plan({}).config, size)
        }
        for size in (DEFAULT, EXTENDED)
    )
    assert default < extended
    searches = {setup.training.population for name, setup, _ in extended if "paper_search" in name}
    assert searches == {100_000}


def test_planted_events_are_small_labelled_and_in_the_month_before_a_target(bundled):
    real, box = bundled, LARGE_1992.box
    planted = plant_precursors(real, box, 6.2, 30, 0)
    added = planted.events.merge(real.events, how="left", indicator=True)
    added = added[added["_merge"] == "left_only"]
    span = range(real.info.first_epoch + 1, real.info.last_epoch + 1)
    targets = find_targets(real.events, box, span, 6.2)
    assert len(added) == len(planted.events) - len(real.events)
    assert len(added) / len(targets) == pytest.approx(30, rel=0.1)
    assert added["mag"].between(3.5, 4).all()
    for epoch, own in added.groupby(event_epochs(added)):
        following = unit_vectors(places_of(targets[targets["epoch"] == epoch + 1]))
        assert km_to_nearest(unit_vectors(places_of(own)), following).max() < 5
    assert "PLANTED" in planted.info.label
    assert plant_precursors(real, box, 6.2, 0, 0).info.checksum == real.info.checksum


@pytest.mark.parametrize("factor", [1, 3])
def test_a_quantity_gains_what_it_knows_and_no_more(factor):
    """Half the cells have `factor` times the rate of the others, and the quantity says which."""
    random = np.random.default_rng(0)
    is_high = random.random((200, 4000)) < 0.5
    true = 0.01 * np.where(is_high, factor, 1)
    is_active, flat = random.poisson(true) > 0, np.full(true.shape, true.mean())
    informed = rescaled(flat, [is_high.astype(float)], is_active, 100)
    scores = [
        active_log_likelihoods(each[100:], is_active[100:]).sum() for each in (informed, flat)
    ]
    high = factor / (1 + factor)
    known = high * np.log(2 * high) + (1 - high) * np.log(2 * (1 - high))
    assert (scores[0] - scores[1]) / is_active[100:].sum() == pytest.approx(known, abs=0.012)
    is_active[100:] = False
    assert (rescaled(flat, [is_high.astype(float)], is_active, 100) == informed).all()


@pytest.mark.slow
def test_the_tests_run_and_the_information_test_tells_a_leak_from_noise(tmp_path):
    sizes = {"information_regions": ["california"], "training_months": 1, "seeds": 2}
    sizes |= {"strengths": [30], "plantings": 1, "planted_seeds": 1}
    tests = [design.LARGE_EVENTS, design.PLANTED, design.INFORMATION]
    evidence = {"experiments": tests, "regions": ["california"], "default": sizes}
    settings = {"evidence": evidence, "controls": {"experiments": []}, "seeds": {"experiments": []}}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(settings))
    file = "results/runs/bundled/full/comparisons/default/evidence.csv"
    Folder(tmp_path).run("gprl", "run", file, "--cores", 2)
    table = read_evidence(tmp_path / file)
    gains = main_rows(table, design.INFORMATION).query("region == 'all'").set_index("variant")
    assert gains["verdict"][design.LEAK] == "better" != gains["verdict"][design.NOISE]
    is_planted = table["catalog"].str.contains("PLANTED")
    assert (is_planted == (table["experiment"] == design.PLANTED)).all()
    assert main_rows(table, design.LARGE_EVENTS)["targets"].max() == 4


def test_a_new_region_is_one_entry(monkeypatch):
    monkeypatch.setitem(STUDY_REGIONS, "peru", Region((-82, -70, -18, -3), 4.49, "1996-02 2001-06"))
    plan = make_plan({})
    jobs = plan.score_jobs(EXTENDED)
    rows = jobs["large_events_peru"]
    assert {row.train.name for row in rows} == {"peru_1996-02", "peru_2001-06"}
    catalog = load_requested(catalog_requests(plan)[rows[0].catalog], None, None)
    assert catalog.events["mag"].max() == 8.4
    assert "information_peru" in jobs
    with pytest.raises(ValueError, match=r"tibet is no bundled region; use california, .*peru"):
        make_plan({"evidence": {"regions": ["tibet"]}}).rows(DEFAULT)
