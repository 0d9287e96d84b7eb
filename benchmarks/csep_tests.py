"""Put each month from 2010 through pyCSEP's catalog-based number, magnitude and spatial tests.

pip install ".[csep]"
python benchmarks/csep_tests.py [--catalogs 10000] [--last 2025-10]

Each test also judges two controls in place of what happened: one more simulated catalog, which
should pass, and a spoilt one, which should fail. The spoilt one has five times the events, with
magnitudes raised by 0.5, spread evenly. At the level of 5%, a true model passes in 95% of months.

In reading the table:

- The magnitude test of `etas` is weak, as simulated months with few events have ragged histograms.
- The spatial test leaves out an event in a cell that no simulation reached, which flatters a model.
  The second table counts those months.
- The last column takes counts as Poisson, as CSEP's tests of a gridded file do. That rejects many
  of a model's own simulations, so it cannot judge clustered earthquakes.
"""

import argparse
import contextlib
import os
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import numpy as np
import pandas as pd
from csep.core import catalog_evaluations, poisson_evaluations, regions
from csep.core.catalogs import CSEPCatalog
from csep.core.forecasts import CatalogForecast, GriddedForecast
from tqdm import tqdm

import gprl
from gprl.catalog.model import Catalog, event_epochs, event_times
from gprl.core.months import month_label, parse_epoch
from gprl.forecasting.models import DAILY_MODELS, fit_model
from gprl.forecasting.next_month import with_month_catalogs
from gprl.forecasting.one_period import make_forecast
from gprl.forecasting.periods import split_events
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.simulated import SimulationSettings

FIRST_MONTH = "2010-01"
LEVEL = 0.05
MAGNITUDES = regions.magnitude_bins(3.5, 8.0, 0.1)
BOX = (-125.4, -113.1, 31.5, 43.0)  # round CSEP's California region

# The spoilt catalog joins this many simulated ones, raises their magnitudes and scatters them.
SPOILT_CATALOGS, SPOILT_MAGNITUDE = 5, 0.5

TESTS = ("Number", "Magnitude", "Spatial", "Number, if Poisson")
OBSERVED, OWN, SPOILT = "What happened", "A simulated month", "A spoilt month"
Region = regions.CartesianGrid2D


def records(events: pd.DataFrame) -> np.ndarray:
    rows = np.zeros(len(events), CSEPCatalog.dtype)
    rows["origin_time"] = event_times(events).astype("M8[ms]").astype(int)
    for name in ("longitude", "latitude", "depth"):
        rows[name] = events[name]
    rows["magnitude"] = events["mag"]
    return rows


def as_csep(rows: np.ndarray, region: Region) -> CSEPCatalog:
    return CSEPCatalog(data=rows, region=region, compute_stats=False)


def as_forecast(events: pd.DataFrame, count: int, region: Region) -> CatalogForecast:
    """The first `count` catalogs of a forecast's table."""
    rows = records(events)
    *parts, _ = np.split(rows, np.searchsorted(events["catalog_id"], np.arange(1, count + 1)))
    # pyCSEP would find the same rates, far more slowly, by mapping one catalog at a time.
    rates = as_csep(np.concatenate(parts), region).spatial_magnitude_counts() / count
    return CatalogForecast(
        catalogs=[as_csep(part, region) for part in parts],
        n_cat=count,
        region=region,
        expected_rates=GriddedForecast(data=rates, region=region, magnitudes=region.magnitudes),
    )


def spoil(events: pd.DataFrame, region: Region, random: np.random.Generator) -> pd.DataFrame:
    longitude, latitude = random.choice(region.midpoints(), len(events)).T
    return events.assign(
        longitude=longitude, latitude=latitude, mag=events["mag"] + SPOILT_MAGNITUDE
    )


def verdicts(forecast: CatalogForecast, events: pd.DataFrame) -> dict[str, bool | None]:
    """Whether each of TESTS passes, or None if it cannot be made, as with no event.

    A `quantile` is the share of simulations at least as large as the observation, and then the
    share at most as large. Magnitudes fail by a large misfit, and places by a small likelihood.
    """
    seen = CSEPCatalog(data=records(events), region=forecast.region).filter_spatial()
    with contextlib.redirect_stdout(None):
        number = catalog_evaluations.number_test(forecast, seen)
        magnitude = catalog_evaluations.magnitude_test(forecast, seen)
        spatial = catalog_evaluations.spatial_test(forecast, seen)
    poisson = poisson_evaluations.number_test(forecast.expected_rates, seen)
    passed = (
        min(number.quantile) >= LEVEL / 2,
        None if magnitude.status == "not-valid" else magnitude.quantile[0] >= LEVEL,
        None if spatial.status == "not-valid" else spatial.quantile[1] >= LEVEL,
        min(poisson.quantile) >= LEVEL / 2,
    )
    return dict(zip(TESTS, passed, strict=True)) | {
        "too many": number.quantile[0] < LEVEL / 2,
        "too few": number.quantile[1] < LEVEL / 2,
        "undersampled": spatial.status == "undersampled",
    }


def simulations(
    catalog: Catalog, region: Region, model: str, months: range, count: int
) -> Iterator[pd.DataFrame]:
    """Each month's catalogs. As in `gprl skill`, the model is fitted once, before the first."""
    settings = SkillSettings(BOX)
    cells = settings.grid.locate(*region.midpoints().T, np.zeros(region.num_nodes))
    settings = replace(settings, cells=tuple(cells))
    training, mapped = split_events(catalog, settings, months)
    etas = fit_model(model, training)
    for month, rates in zip(months, etas.forecast_from(mapped, training.months), strict=True):
        forecast = make_forecast(catalog, settings, training, rates, {"model": model}, {}, [])
        seeded, wanted = replace(settings, seed=month), SimulationSettings(count)
        forecast = with_month_catalogs(forecast, catalog, seeded, wanted, etas, mapped, month)
        yield forecast.catalogs.astype({"catalog_id": int})


def judge_months(model: str, months: range, count: int) -> pd.DataFrame:
    catalog, region = gprl.load_catalog(), regions.california_relm_region(magnitudes=MAGNITUDES)
    events = catalog.events[catalog.events["mag"] >= MAGNITUDES[0]]
    tables = simulations(catalog, region, model, months, count + 1 + SPOILT_CATALOGS)
    random, rows = np.random.default_rng(0), []
    for month, table in zip(tqdm(months, model, disable=None), tables, strict=True):
        forecast = as_forecast(table, count, region)
        cases = {
            OBSERVED: events[event_epochs(events) == month],
            OWN: table[table["catalog_id"] == count],
            SPOILT: spoil(table[table["catalog_id"] > count], region, random),
        }
        rows += [{"case": name, **verdicts(forecast, seen)} for name, seen in cases.items()]
    return pd.DataFrame(rows)


def share_passed(passed: pd.Series) -> str:
    passed = passed.dropna().astype(bool)
    return f"{passed.mean():.0%} ({passed.sum()} of {len(passed)})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    info = gprl.load_catalog().info
    parser.add_argument("--catalogs", type=int, default=10_000, help="simulated for each month")
    parser.add_argument("--last", default=month_label(info.last_epoch), metavar="YYYY-MM")
    arguments = parser.parse_args()
    months = range(parse_epoch(FIRST_MONTH), parse_epoch(arguments.last) + 1)
    with ProcessPoolExecutor(2) as pool:
        judge = partial(judge_months, months=months, count=arguments.catalogs)
        results = dict(zip(DAILY_MODELS, pool.map(judge, DAILY_MODELS), strict=True))

    should = {OBSERVED: f"{1 - LEVEL:.0%}", OWN: f"{1 - LEVEL:.0%}", SPOILT: "few"}
    print(f"| Model | Judged on | Should pass | {' | '.join(TESTS)} |\n" + "|---" * 7 + "|")
    for case in should:
        for model, result in results.items():
            shares = (share_passed(result.loc[result["case"] == case, test]) for test in TESTS)
            print(f"| `{model}` | {case} | {should[case]} | {' | '.join(shares)} |")
    unreached = "With an event in a cell that no simulation reached"
    print(f"\n| Model | Months with too many events | With too few | {unreached} |")
    print("|---" * 4 + "|")
    for model, result in results.items():
        counts = result.loc[result["case"] == OBSERVED, ["too many", "too few", "undersampled"]]
        print(f"| `{model}` | {' | '.join(map(str, counts.sum()))} |")
    print(
        f"\nCatalog: {info.name}, M3.5 and above. {FIRST_MONTH} to {arguments.last}, with "
        f"{arguments.catalogs:,} simulated catalogs of each month."
    )


if __name__ == "__main__":
    main()
