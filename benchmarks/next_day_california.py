"""Score one-day ETAS against the archive of CSEP's next-day test in California.

python benchmarks/next_day_california.py CATALOG ARCHIVE

CATALOG covers California to June 2018. The folder ARCHIVE holds `cells.csv` (west, south),
`targets.csv` (time, longitude, latitude, mag) and `daily_scores.csv.gz` (model, date,
log_likelihood). A bin is a UTC day, a cell and 0.1 of magnitude from 3.95.

The stored table used a mosaic of ComCat copies from M2.5, and daily scores reshaped from the GitHub
repository bayonato89/reproducibility_next_day_california (commit 6eacae79). Neither is included.
The archive's forecasts were made in real time, while ours read a revised catalog.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from gprl.catalog.load import load_catalog
from gprl.core.months import epoch_start, parse_epoch
from gprl.forecasting.magnitudes import BIN_WIDTH, b_value, bin_shares
from gprl.forecasting.models import fit_model
from gprl.forecasting.periods import split_events
from gprl.forecasting.region import region_settings
from gprl.forecasting.scoring.likelihood import gain_interval

LOWEST_MAGNITUDE = 3.95
DAYS = pd.date_range("2007-08-01", "2018-06-30")
MODELS = ("ETAS_HW_K3_AVERAGE_Md2", "ETAS_HWMd2", "ETAS_HWMd3", "ETAS", "HKJ")


def daily_scores(source: str, archive: Path) -> tuple[pd.DataFrame, str]:
    """Each day's log-likelihood of the active bins and their number, and the catalog's name."""
    catalog = load_catalog(source)
    threshold = LOWEST_MAGNITUDE - 1e-6
    settings = region_settings(None, None, archive / "cells.csv", threshold=threshold)
    first, last = (parse_epoch(f"{day:%Y-%m}") for day in DAYS[[0, -1]])
    training, mapped = split_events(catalog, settings, range(first, last + 1))
    starts = (DAYS - epoch_start(mapped.first_epoch)).days.to_numpy(float)
    rates = fit_model("etas_ml", training).forecast_days(mapped, starts, 1)
    b = b_value(training.mag[training.fitted_events], LOWEST_MAGNITUDE)
    _, shares = bin_shares(LOWEST_MAGNITUDE, b)

    events = pd.read_csv(archive / "targets.csv", parse_dates=["time"])
    bins = (
        (events["time"] - DAYS[0]).dt.days,
        mapped.grid.locate(events["longitude"], events["latitude"], np.zeros(len(events))),
        ((events["mag"] - threshold) // BIN_WIDTH).astype(int),
    )
    day, cell, size = np.unique(bins, axis=1)
    if not mapped.in_region[cell].all() or min(day.min(), cell.min(), size.min()) < 0:
        sys.exit("targets.csv has an event outside the test's days, cells or magnitudes")
    active = rates[day, cell] * shares[size]
    scores = np.bincount(day, np.log(-np.expm1(-active)) + active, len(DAYS))
    scores -= rates.sum(axis=1, where=mapped.in_region, dtype=float)
    table = {"ours": scores, "active": np.bincount(day, minlength=len(DAYS))}
    return pd.DataFrame(table, DAYS), f"{catalog.info.name}; fitted b = {b:.2f}"


def main(source: str, archive: Path) -> None:
    if not (archive / "daily_scores.csv.gz").is_file():
        print(f"skipped: {archive} holds no archive")
        return
    ours, about = daily_scores(source, archive)
    theirs = pd.read_csv(archive / "daily_scores.csv.gz", parse_dates=["date"], index_col="date")
    print("| Against | Days | Active bins | Our gain, nats per active bin |\n|---|---|---|---|")
    for model in MODELS:
        days = theirs[theirs["model"] == model].join(ours, how="inner")
        months = days.assign(gain=days["ours"] - days["log_likelihood"]).resample("MS")
        gains, active = months["gain"].sum().to_numpy(), months["active"].sum().to_numpy()
        gain = "{:+.2f} ({:+.2f} to {:+.2f})".format(*gain_interval(gains, active, 2000, 0))
        print(f"| `{model}` | {len(days):,} | {active.sum()} | {gain} |")
    print(f"\nCatalog: {about}.")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
