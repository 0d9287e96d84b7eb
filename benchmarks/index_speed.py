"""Time one index: `index_speed.py NAME COPIES STEP`, in a folder that holds `epochs`."""

import sys
import timeit
from dataclasses import replace

import numpy as np
import pandas as pd
from measure import JULY_2019, SOUTH

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.geodesy import geocentric
from gprl.epochs.files import read_epochs
from gprl.epochs.select import select_events
from gprl.index.compute import compute_index
from gprl.index.model import Index, write_index
from gprl.index.settings import IndexSettings


def brute_force(catalog: Catalog, index: Index, cells: np.ndarray) -> np.ndarray:
    """Every event at every one of `cells`, in NumPy, as `Index.fields` holds it."""
    events, settings = select_events(catalog.events, SOUTH, index.frame.history), index.settings
    positions = np.ascontiguousarray(
        geocentric(*events[["longitude", "latitude", "depth"]].to_numpy().T).T
    )
    lag = JULY_2019 - 1 - event_epochs(events) - np.array([[0], [1]])
    weights = [
        np.where(lag >= 0, np.exp(-0.5 * (lag / months) ** 2), 0)
        for months in settings.temporal_epochs
    ]
    weights = (
        np.concatenate([[now, now - before] for now, before in weights])
        * events["mag"].to_numpy()
        / 10
    )
    fields = []
    for point in index.frame.grid.positions[cells]:
        offsets = positions - point[:, None]
        squared = np.einsum("ij,ij->j", offsets, offsets)
        for km in settings.spatial_km:
            kernel = weights * np.exp(squared / (-2 * km**2))
            fields.append(np.c_[kernel.sum(axis=1), kernel @ offsets.T / km**2])
    bound = settings.bound_epochs * settings.scale_for(events, catalog.info)
    return np.reshape(fields, (len(cells), -1, 8)).transpose(1, 2, 0) / bound


def main(name: str, copies: int, step: list[float]) -> None:
    settings = IndexSettings.from_mapping({"step": step})
    frame = settings.frame(SOUTH, JULY_2019)
    catalog = read_epochs("epochs", frame.history)
    events = pd.concat(
        [select_events(catalog.events, SOUTH, frame.history)] * copies, ignore_index=True
    )
    if copies > 1:
        events[["longitude", "latitude"]] += np.random.default_rng(0).normal(
            0, 0.01, (len(events), 2)
        )
    compute_index(replace(catalog, events=events[-10:]), frame, settings, depth=0)  # compiles

    def compute() -> Index:
        # A new frame each time, as a grid keeps its cells' positions once it has computed them.
        fresh = settings.frame(SOUTH, JULY_2019)
        return compute_index(replace(catalog, events=events), fresh, settings)

    print(np.median(timeit.repeat(compute, repeat=5, number=1)))
    write_index(f"{name}.parquet", compute())


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), list(map(float, sys.argv[3].split(","))))
