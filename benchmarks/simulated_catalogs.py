"""Time `gprl forecast --catalogs` on one core, and compare its catalogs with its map.

python benchmarks/simulated_catalogs.py [--catalog FILE]

± gives a standard error. For the overlap, each half-degree square has a share of the map's events
and a share of the catalogs'; the smaller of the two is summed over the squares.
"""

import argparse
import json
import os
import tempfile

import numpy as np
import pandas as pd
from measure import measure

import gprl

CATALOGS = 10_000
WEEKS = {
    "2019-06-01T00:00": "1 June 2019, a quiet time",
    "2019-07-06T03:30": "6 July 2019, just after the Ridgecrest M7.1",
}
SQUARES = np.linspace(-125, -114, 23), np.linspace(32, 42, 21)  # of half a degree


def observed(catalog: str, start: str, threshold: float) -> int:
    events = gprl.load_catalog(catalog).events
    age = (events["time"] - pd.Timestamp(start, tz="UTC")).dt.days
    events = events[age.between(0, 6) & (events["mag"] > threshold)]
    return int(np.histogram2d(events["longitude"], events["latitude"], SQUARES)[0].sum())


def describe_week(catalog: str, start: str, folder: str) -> tuple[str, str]:
    """The cells of a row of the table, and the catalog's name."""
    period = "--start", start, "--days", 7, "--catalogs", CATALOGS
    usage = measure("gprl", "forecast", "--catalog", catalog, *period, "-o", folder)
    summary = json.loads(usage.output)
    rows, cells = pd.read_csv(summary["catalogs"]), np.loadtxt(summary["csep"])
    counts, events = rows.groupby("catalog_id")["lon"].count(), rows.dropna()
    simulated = np.histogram2d(events["lon"], events["lat"], SQUARES)[0] / CATALOGS
    centres = cells[:, :2].mean(axis=1), cells[:, 2:4].mean(axis=1)
    mapped = np.histogram2d(*centres, SQUARES, weights=cells[:, 8])[0]
    shared = np.minimum(simulated / simulated.sum(), mapped / mapped.sum()).sum()
    low, high = summary["events_range_95"]
    row = (
        f"{summary['expected_events']:.2f} | {counts.mean():.2f} ± {counts.sem():.2f} | "
        f"{shared:.0%} | {usage.seconds:.0f} s | {usage.peak_gb:.2f} GB | "
        f"{low} to {high} | {observed(catalog, start, summary['threshold'])}"
    )
    return row, summary["catalog"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--catalog", default="bundled", metavar="FILE")
    catalog = parser.parse_args().catalog
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    if hasattr(os, "sched_setaffinity"):  # macOS has no such call
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    totals = "The map's total | The catalogs' mean"
    print(f"| Week from | {totals} | Overlap | Time | Memory | 95% range | What happened |")
    print("|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        measure("gprl", "forecast", "--model", "etas", "-o", folder)  # compiles the code
        for start, week in WEEKS.items():
            row, name = describe_week(catalog, start, folder)
            print(f"| {week} | {row} |", flush=True)
    print(f"\nCatalog: {name}.")


if __name__ == "__main__":
    main()
