"""Time `gprl catalog` on a synthetic catalog, saved in several ways.

python benchmarks/catalog_loading.py [--rows 1500000] [--only comcat.csv]
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from measure import MAXRSS_GB

FILES = ("comcat.csv", "comcat.csv.gz", "spreadsheet.csv", "catalog.zmap", "catalog.parquet")


def synthetic_catalog(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    times = np.datetime64("1980-01-01", "ms") + np.sort(random.integers(0, 1256e9, rows))
    events = {
        "time": times,
        "latitude": random.uniform(30, 50, rows).round(7),
        "longitude": random.uniform(-130, -110, rows).round(7),
        "depth": random.uniform(0, 20, rows).round(3),
        "mag": random.exponential(0.43, rows).round(2),
        "id": np.char.add("nc", np.arange(rows).astype(str)),
    }
    return in_comcat_columns(pd.DataFrame(events))


def in_comcat_columns(events: pd.DataFrame) -> pd.DataFrame:
    """The 22 columns of a ComCat export. Those that gprl does not read hold typical values."""
    text = np.datetime_as_string(events["time"].to_numpy(dtype="M8[ms]"), timezone="UTC")
    return pd.DataFrame(
        {
            "time": text,
            **{name: events[name] for name in ("latitude", "longitude", "depth", "mag")},
            **{"magType": "md", "nst": 12, "gap": 85, "dmin": 0.03694, "rms": 0.11, "net": "nc"},
            "id": events["id"],
            **{"updated": text, "place": "22 km NE of San Lucas, CA", "type": "earthquake"},
            **{"horizontalError": 0.32, "depthError": 0.6, "magError": 0.13, "magNst": 8},
            **{"status": "reviewed", "locationSource": "nc", "magSource": "nc"},
        }
    )


def save(rows: int, paths: list[Path]) -> None:
    events = synthetic_catalog(rows)
    times = pd.to_datetime(events["time"]).dt
    for path in paths:
        if path.name == "spreadsheet.csv":
            local = events.assign(time=times.strftime("%d.%m.%Y %H:%M:%S"))
            local.to_csv(path, index=False, sep=";", decimal=",", encoding="cp1252")
        elif path.suffix == ".zmap":
            place, size = (
                [events["longitude"], events["latitude"]],
                [events["mag"], events["depth"]],
            )
            date, clock = (
                [times.year, times.month, times.day],
                [times.hour, times.minute, times.second],
            )
            zmap = pd.concat(place + date + size + clock, axis=1)
            zmap.to_csv(path, index=False, header=False, sep=" ")
        elif path.suffix == ".parquet":
            events.assign(time=pd.to_datetime(events["time"])).to_parquet(path)
        else:
            packing = {"method": "gzip", "compresslevel": 1} if path.suffix == ".gz" else None
            events.to_csv(path, index=False, compression=packing)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_500_000)
    parser.add_argument("--only", nargs="+", choices=FILES, default=FILES)
    arguments = parser.parse_args()
    print("| File | MB | Events | Seconds | CPU seconds | Peak GB |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in arguments.only]
        # In a process of its own, or the commands would inherit its peak memory.
        writer = multiprocessing.Process(target=save, args=(arguments.rows, paths))
        writer.start()
        writer.join()
        for path in paths:
            command = [Path(sys.executable).with_name("gprl"), "catalog", path]
            start = time.perf_counter()
            run = subprocess.Popen(
                [*command, "-o", f"{folder}/out.parquet"], stdout=subprocess.PIPE
            )
            summary = json.load(run.stdout)
            usage = os.wait4(run.pid, 0)[2]
            print(
                f"| {path.name} | {path.stat().st_size / 1e6:.0f} | {summary['events']:,} "
                f"| {time.perf_counter() - start:.1f} | {usage.ru_utime + usage.ru_stime:.1f} "
                f"| {usage.ru_maxrss * MAXRSS_GB:.1f} |"
            )


if __name__ == "__main__":
    main()
