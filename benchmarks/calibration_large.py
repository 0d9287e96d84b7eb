"""The precursors of calibration.py at M6.8, in boxes wide enough for about 100 targets.

python benchmarks/calibration_large.py
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from calibration import FIRST_MONTH, LAST_MONTH, RUNS, judged, run, scene_in
from forecasters import FORECASTERS, Knows

from gprl.catalog.load import load_world
from gprl.core.grid import Box

BOXES = [(92, 155, -12, 20), (140, 190, -35, 0), (120, 215, 20, 62), (115, 175, -25, 10)]
THRESHOLD, TRIALS_IN_A_BOX = 6.8, 10


def trials_in(number: int) -> pd.DataFrame:
    box, months = Box.parse([*BOXES[number], 0, 70]), range(FIRST_MONTH, LAST_MONTH + 1)
    scene, random = scene_in(load_world(), box, months, THRESHOLD), np.random.default_rng(number)
    return pd.DataFrame(
        {"forecaster": name, **row}
        for name, forecaster in FORECASTERS.items()
        if forecaster.knows == Knows.FUTURE
        for _ in range(TRIALS_IN_A_BOX)
        for row in judged(forecaster, run(forecaster, scene, random, RUNS))
    )


def main() -> None:
    with ProcessPoolExecutor() as pool:
        results = pd.concat(pool.map(trials_in, range(len(BOXES))))
    print(f"| At M{THRESHOLD}, in wider boxes | `when` or more | `beyond_aftershocks` |")
    print("| --- | --- | --- |")
    for name, own in results.groupby("forecaster"):
        shares = 100 * own.groupby("is_mean")[["when", "beyond"]].mean()
        print("| {} | {:.0f} / {:.0f} | {:.0f} / {:.0f} |".format(name, *shares.T.to_numpy().flat))
    print(
        f"\nPercent of {TRIALS_IN_A_BOX * len(BOXES)} trials in {len(BOXES)} boxes of ComCat of "
        f"the world, with {results['targets'].min()} to {results['targets'].max()} targets."
    )


if __name__ == "__main__":
    main()
