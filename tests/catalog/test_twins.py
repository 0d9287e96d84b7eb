"""Two agencies' records of one earthquake are merged. Aftershocks and doublets are not."""

import numpy as np
import pandas as pd
import pytest

import gprl
from gprl.catalog.model import make_catalog, write_catalog
from gprl.catalog.twins import second_records


def from_another_agency(events, seed=0):
    rng = np.random.default_rng(seed)
    return events.assign(
        time=events["time"] + pd.to_timedelta(rng.integers(-4, 5, len(events)), "s"),
        longitude=events["longitude"] + rng.normal(0, 0.05, len(events)),
        mag=events["mag"] + rng.choice([0, 0.1, 0.2], len(events)),
        id="other" + events.index.astype(str),
    )


def has_twins(events):
    return len(second_records(events.reset_index(drop=True).assign(file=0, preferred=False))) > 0


@pytest.mark.parametrize(
    "shared_events",
    ["mag > 0", "time.dt.year == 2007", "mag > 5.5"],
    ids=["all", "a year", "large"],
)
@pytest.mark.parametrize("agencies", [2, 3])
def test_each_earthquake_counts_once(bundled, caplog, shared_events, agencies):
    others = [
        from_another_agency(bundled.events.query(shared_events), n) for n in range(1, agencies)
    ]
    others = pd.concat(others).drop(columns="id")
    catalog = gprl.load_catalog(pd.concat([bundled.events, others]))
    merged = catalog.left_out["listed twice"]
    assert merged == pytest.approx(len(others), abs=7 * (agencies - 1))
    assert f"merged {merged:,} twins" in caplog.text


@pytest.mark.parametrize("count", [1, 300])
def test_of_two_files_the_first_keeps_its_records(bundled, tmp_path, count):
    own = bundled.events[bundled.events["time"].dt.year == 2019]
    own.to_csv(tmp_path / "own.csv", index=False)
    from_another_agency(own.nlargest(count, "mag")).to_csv(tmp_path / "other.csv", index=False)
    catalog = gprl.load_catalog([tmp_path / "own.csv", tmp_path / "other.csv"])
    assert catalog.events["id"].tolist() == own["id"].tolist()


def test_a_catalog_that_was_saved_with_its_twins_is_merged_when_it_is_used(bundled, tmp_path):
    own = bundled.events[:200]
    doubled = make_catalog(pd.concat([own, from_another_agency(own)]), "both")
    write_catalog(tmp_path / "both.parquet", doubled)
    assert len(gprl.load_catalog(tmp_path / "both.parquet").events) == 200


@pytest.mark.parametrize("change", [{"longitude": 2}, {"mag": 1}], ids=["far", "larger"])
def test_events_that_share_only_their_time_are_no_twins(bundled, change):
    events = bundled.events[bundled.events["time"].dt.year == 2007]
    others = from_another_agency(events)
    others = others.assign(**{key: others[key] + step for key, step in change.items()})
    assert not has_twins(pd.concat([events, others]))


@pytest.mark.parametrize("rounding", ["ms", "s", "min", "D"])
@pytest.mark.parametrize("count", [300, 20_000])
def test_a_dense_aftershock_sequence_has_no_twins(count, rounding):
    """By Omori's law, from a minute to a month after a mainshock, within a few km."""
    rng = np.random.default_rng(0)
    seconds = 60 * (43_200 ** rng.random(count) - 1)
    time = pd.Timestamp("2019-07-06T03:19:53Z") + pd.to_timedelta(seconds, "s")
    place = {"longitude": rng.normal(-117, 0.05, count), "latitude": rng.normal(35, 0.05, count)}
    mag = 2 + rng.exponential(0.43, count)
    events = pd.DataFrame({"time": time.floor(rounding), **place, "depth": 8.0, "mag": mag})
    assert not has_twins(events)


def test_the_real_ridgecrest_sequence_has_no_twins(shared):
    events = gprl.load_catalog(shared / "formats/samples/pycsep_ridgecrest.csv").events
    assert len(events) == len(pd.read_csv(shared / "formats/samples/pycsep_ridgecrest.csv"))
    doubled = gprl.load_catalog(pd.concat([events, from_another_agency(events)]))
    assert len(doubled.events) == pytest.approx(len(events), rel=0.01)


@pytest.mark.slow
def test_a_million_and_a_half_real_events_have_no_twins(shared):
    catalog = gprl.load_catalog(shared / "catalogs/west_all_magnitudes.parquet")
    assert (len(catalog.events), catalog.left_out) == (1_491_322, {})
