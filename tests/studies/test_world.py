"""The world test: its design against the catalog, and its shortcuts against whole indexes."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from brute_force import haversine_km
from synthetic import catalog_of, clustered_catalog

import gprl
from gprl.catalog.model import event_epochs, make_catalog
from gprl.catalog.world import WORLD_FILE
from gprl.core.errors import InputError
from gprl.core.grid import Box, Grid
from gprl.core.months import parse_epoch
from gprl.core.sphere import Places
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.judging.rivals import RIVALS_AND_FLOOR
from gprl.judging.zones import zone_round
from gprl.plan.build import make_plan
from gprl.report.findings import findings
from gprl.rule.files import read_rule_file
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import CostSettings, RuleShape
from gprl.studies.earthquakes import world_earthquakes
from gprl.studies.evidence.table import evidence_table
from gprl.studies.judged_rule import whole_cells
from gprl.studies.score_table import score_rules
from gprl.studies.world import design, tiles
from gprl.studies.world.scoring import world_outcomes
from gprl.studies.world.stored_rules import stored_rule_files
from gprl.training.genome import Lattice
from gprl.training.settings import TrainingSettings

TILE = design.tile_box("N50E170")  # far north, and at the date line
SETTINGS = IndexSettings(step=(0.25, 0.25, 35.0), history_epochs=24, events_per_epoch=2)
MONTHS = range(10036, 10060)


@pytest.fixture(scope="module")
def world():
    return gprl.load_catalog("world")


@pytest.fixture(scope="module")
def made_up():
    """Four targets among clustered events. Two share a month, and one lies in a corner."""
    small = clustered_catalog(TILE.edges, 10000, MONTHS[-1], 500, smallest=4).events
    small = small[small["mag"] < 6]
    inside = small[TILE.contains(small["longitude"], small["latitude"], small["depth"])]
    places = inside.iloc[[3, 40, 90]]
    x, y = [*places["longitude"], 179.9], [*places["latitude"], 59.95]
    large = catalog_of(
        [10041, 10054, 10057, 10057], x, y, [10] * 4, [7, 7.1, 7.2, 7.3], 10000, 10059
    )
    events = pd.concat([small, large.events])
    return make_catalog(events, "made up", first_epoch=10000, last_epoch=MONTHS[-1])


@pytest.fixture(scope="module")
def rules(made_up):
    """Random ones, each with a threshold that leaves about 1% of the cells alarmed."""
    index = compute_index(made_up, SETTINGS.frame(TILE, 10050), SETTINGS)
    names = RuleShape().parameter_names(SETTINGS.pairs)
    lattice, found = Lattice.over_full_ranges(names, TrainingSettings()), {}
    for number, parameters in enumerate(
        lattice.decode(lattice.random(8, np.random.default_rng(0)))
    ):
        rule = Rule(parameters, index=SETTINGS)
        threshold = np.quantile(apply_rule(rule, index).magnitude, 0.99) + 0.01
        found[f"rule{number}"] = replace(rule, cost=CostSettings(threshold))
    return found


def scored(catalog, rules, sample_step=4):
    targets = tiles.targets_by_tile(catalog, [TILE], MONTHS)
    return world_outcomes(catalog, rules, targets, MONTHS, sample_step)


@pytest.fixture(scope="module")
def outcomes(made_up, rules):
    return scored(made_up, rules)


def test_the_catalog_is_small_and_equals_what_the_reader_of_any_file_makes_of_it(world):
    assert WORLD_FILE.stat().st_size < 10e6
    assert world.info.checksum == gprl.load_catalog(WORLD_FILE).info.checksum


def test_a_users_file_named_world_comes_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "world").write_text("time,longitude,latitude,depth,mag\n2020-01-05,1,2,3,4\n")
    assert len(gprl.load_catalog("world").events) == 1


def test_the_design_follows_from_the_catalog(world):
    assert tiles.training_months(world) == design.TRAINING_MONTHS
    active = tiles.active_tiles(world)
    by_tile = tiles.targets_by_tile(world, active, tiles.months_of_test(world))
    assert (len(active), len(by_tile), sum(map(len, by_tile.values()))) == (153, 85, 421)
    targets = pd.concat(by_tile.values()).assign(day=lambda each: each["time"].dt.strftime("%F"))
    assert targets.query("day == '1992-06-28'")["depth"].item() < 0  # Landers
    assert (targets["depth"] == 70).sum() == 2
    assert targets.query("day == '2025-07-29' or day == '2025-07-30'")["mag"].tolist() == [8.8]
    assert [design.tile_box(design.tile_name(tile)) for tile in active] == active
    latest = max(map(parse_epoch, design.TRAINING_MONTHS.values()))
    assert latest < tiles.months_of_test(world).start


def test_foreshocks_come_in_the_month_before_a_target_and_change_no_tile(world):
    planted = tiles.with_foreshocks(world)
    added = planted.events.merge(world.events, how="left", indicator=True)
    added = added[added["_merge"] == "left_only"]
    active, months = tiles.active_tiles(world), range(parse_epoch("1990-02"), 10550)
    targets = pd.concat(tiles.targets_by_tile(world, active, months).values())
    assert len(added) / len(targets) == pytest.approx(3, rel=0.1)
    assert set(added["mag"]) == {4.5}
    distances = haversine_km(
        *added[["longitude", "latitude"]].to_numpy().T[:, :, None],
        *targets[["longitude", "latitude"]].to_numpy().T,
    )
    is_next_month = event_epochs(added)[:, None] + 1 == targets["epoch"].to_numpy()
    assert ((distances < 5) & is_next_month).any(axis=1).all()
    assert tiles.active_tiles(planted) == active


def test_the_stored_rules_are_those_that_the_plan_trains_whatever_the_config(world):
    changed = {"training": {"seed": 7}, "evidence": {"training": {"alarm_penalty": 1}}}
    rows = [row for row in make_plan(changed).rows("extended") if row.id.startswith("world/paper/")]
    assert not any(row.batch for row in rows)
    assert {row.name for row in rows} == set(stored_rule_files())
    for row in rows:
        trained = read_rule_file(stored_rule_files()[row.name])["trained"]
        assert trained["frame"] == row.train.frame.describe()
        assert trained["catalog"]["checksum"] == world.info.checksum
        fixed = {"search": "paper", "seed": 0, "population": 100_000, "alarm_penalty": 0.1}
        for key, value in fixed.items():
            assert trained["training"][key] == getattr(row.setup.training, key) == value


def test_hits_and_shifted_hits_are_those_of_the_numpy_rule_in_the_sampled_months(
    made_up, rules, outcomes
):
    grid, alarms = Grid(TILE, SETTINGS.step), {}
    for month in {*MONTHS[::4], *map(parse_epoch, outcomes["month"])}:
        index = compute_index(made_up, SETTINGS.frame(TILE, month), SETTINGS)
        for name, rule in rules.items():
            is_alarm = apply_rule(rule, index).magnitude > rule.cost.threshold
            alarms[name, month] = Places(*(axis[is_alarm] for axis in grid.centres[:2]))
    assert len(outcomes) == 4 * len(rules)
    for row in outcomes.itertuples():
        by_lag = {
            parse_epoch(row.month) - month: own
            for (name, month), own in alarms.items()
            if name == row.rule
        }
        zones = pd.DataFrame(
            {
                "covers": [
                    (haversine_km(row.longitude, row.latitude, *own) <= 50).any()
                    for own in by_lag.values()
                ],
                "area": [zone_round(TILE, own, 50).area_share for own in by_lag.values()],
            },
            list(by_lag),
        ).sort_index()
        assert (row.hit, row.area_share) == (zones["covers"][0], pytest.approx(zones["area"][0]))
        if (early := zones.loc[12:23].mean())["area"] > 0:
            late = (zones["area"][0] + 11 * zones["area"].loc[1:11].mean()) / 12
            assert row.shifted == pytest.approx(early["covers"] * late / early["area"], abs=1e-6)
    assert 0 < outcomes["hit"].mean() < 1 and (outcomes["shifted"] > 0).sum() >= 3
    assert (outcomes["shifted"].isna() == (outcomes["mag"] == 7)).all()


def test_with_every_month_scored_the_world_gets_what_judge_gives(made_up, rules, outcomes):
    name = outcomes.groupby("rule")["hit"].sum().idxmax()
    own = scored(made_up, {name: rules[name]}, sample_step=1)
    targets = own[["time", "longitude", "latitude", "depth", "mag"]]
    span = {"start": MONTHS[0], "end": MONTHS[-1]}
    judged = gprl.judge(made_up, TILE.edges, rules[name], targets=targets, **span)
    columns = ["hit", "predicted_mag", *RIVALS_AND_FLOOR]
    np.testing.assert_allclose(own[columns], judged.targets[columns], atol=1e-3)


def test_nothing_from_a_targets_month_on_changes_its_outcome(made_up, rules, outcomes):
    events = made_up.events
    is_kept = (event_epochs(events) < 10054) | (events["mag"] == 7.1)
    blind = scored(replace(made_up, events=events[is_kept]), rules)
    pd.testing.assert_frame_equal(
        *(table[table["mag"] == 7.1].reset_index(drop=True) for table in (blind, outcomes))
    )


def test_the_table_has_a_row_for_each_earthquake_and_names_the_rules_that_caught_it(outcomes):
    about = {"experiment": "world", "stored_rules": True, "quick": False, "catalog": "made up"}
    main, other = outcomes.assign(variant="", **about), outcomes.assign(variant="x", hit=1, **about)
    table = world_earthquakes([main, other])
    assert table["mag"].sort_values().tolist() == [7, 7.1, 7.2, 7.3]
    for row in table.itertuples():
        own = outcomes[outcomes["mag"] == row.mag]
        assert row.caught_by_rules.split() == own["rule"][own["hit"] == 1].tolist()
        assert (row.caught_by, row.rules) == (own["hit"].sum(), 8)
        assert row.mean_seismicity == pytest.approx(own["seismicity"].mean(), abs=1e-4)


@pytest.mark.parametrize(
    ("edges", "grown"),
    [
        ([-118.3, -117, 35, 36.1, 0, 70], [-118.3, -117, 35, 36.1, 0, 70]),
        ([-118.25, -117, 35, 36.01, -5, 20], [-118.25, -116.95, 35, 36.1, -5, 25]),
        ([0, 1, 89.05, 90, 0, 10], [0, 1, 89, 90, 0, 10]),
    ],
)
def test_a_box_grows_to_whole_cells(edges, grown):
    assert whole_cells(Box.parse(edges), (0.1, 0.1, 10)).edges == pytest.approx(grown)


def test_the_stored_rules_are_judged_on_any_catalog_and_box(bundled):
    small = bundled.events.head(1).assign(mag=1.0)
    catalog = make_catalog(pd.concat([small, bundled.events]), "mine")
    box = [-118.25, -117, 35, 36.5, -5, 20]
    summary = gprl.judge(catalog, box, "world", start="2019-07", end="2019-08").summary
    assert (summary["rules"], summary["targets"]) == (17, 1)
    assert summary["alarms_from"] == "17 stored world rules"
    assert [each["rule"] for each in summary["each_rule"]][1] == "world N40W130"
    warnings = " ".join(summary["warnings"])
    assert "no whole number of cells" in warnings
    assert "only the earthquakes from M3.5 up" in warnings


@pytest.mark.slow
def test_the_blind_test_scores_only_the_months_after_the_shipped_catalog(world):
    rows = make_plan({"evidence": {"newer_world": "longer.csv"}}).score_jobs("default")["blind"]
    files = {row.id: str(stored_rule_files()[row.name]) for row in rows}
    with pytest.raises(InputError, match="go on past 2025-11"):
        score_rules(world, rows, files)
    # The last five years happen again, five years later.
    later = world.events[world.events["time"] >= "2020-11-01"]
    later = later.assign(time=later["time"] + pd.DateOffset(years=5))
    later = later[later["time"] < "2026-04-01"]
    longer = make_catalog(pd.concat([world.events, later]), "longer")
    months = range(parse_epoch("2020-11"), parse_epoch("2021-04"))
    count = sum(map(len, tiles.targets_by_tile(world, tiles.active_tiles(world), months).values()))
    (answer,) = findings(evidence_table([score_rules(longer, rows, files)[1]], []))
    assert "blind months, 2025-11 to 2026-03" in answer.question
    assert [row["Earthquakes"] for row in answer.table[:2]] == [str(count)] * 2
