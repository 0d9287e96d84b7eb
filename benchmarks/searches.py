"""The paper's search, the ranked one and plain chance, on frames that tuned none of them."""

import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from measure import row

import gprl
from gprl.paper.setup import REGIONS

# The ranked search was tuned on the south box in 2019-07 and the large one in 1992-04.
FRAMES = [("south", "2010-04", 3.49), ("north", "2014-08", 3.49), ("large", "2010-04", 6.8)]
# Rounds that never narrow the ranges draw each generation afresh.
SEARCHES = {
    "paper": ({}, 3),
    "random": ({"generations": 1, "rounds": 30, "range_shrink": 1}, 3),
    "ranked": ({"search": "ranked"}, 9),
}


def spread(values: Sequence[float], form: str) -> str:
    """The median, and the range if there is one."""
    low, middle, high = (format(value, form) for value in np.quantile(values, [0, 0.5, 1]))
    return middle if low == high else f"{middle} ({low} to {high})"


def search(
    region: str, target: str, threshold: float, training: dict[str, Any]
) -> tuple[float, float]:
    """The objective reached, and the seconds that it took."""
    frame = gprl.load_catalog(), REGIONS[region].edges, target
    cost = {"threshold": threshold}
    gprl.train(*frame, cost=cost, training={"population": 2, "generations": 1})
    start = time.perf_counter()
    trained = gprl.train(*frame, cost=cost, training=training)
    return trained.generation.history[-1]["objective"], time.perf_counter() - start


def benchmark_searches() -> None:
    """Two searches run at a time, each in one process."""
    with ProcessPoolExecutor(2) as pool:
        runs = {
            (frame, name): [
                pool.submit(search, *frame, settings | {"seed": seed}) for seed in range(seeds)
            ]
            for name, (settings, seeds) in SEARCHES.items()
            for frame in FRAMES
        }
    print("\n| Bundled catalog | Search | Seeds | Objective | Time |\n|---|---|---|---|---|")
    for frame in FRAMES:
        for name in SEARCHES:
            objectives, seconds = np.transpose([each.result() for each in runs[frame, name]])
            time_taken = f"{np.median(seconds):.1f} s"
            row(
                " ".join(frame[:2]),
                f"{name} | {len(seconds)} | {spread(objectives, '.3f')} | {time_taken}",
            )
