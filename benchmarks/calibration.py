"""Put forecasters of known worth through the alarm test, and count its answers.

python benchmarks/calibration.py [--trials 60] [--seed 1]

A trial draws a box and some years of the world catalog. Each forecaster is run there 12 times, and
judged both alone and as the mean of those runs. Trials overlap, as there is only one Earth.
"""

import argparse
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from forecasters import FORECASTERS, Forecaster, Knows, Scene
from scipy.spatial import KDTree
from scipy.stats import qmc

from gprl.catalog.load import load_world
from gprl.catalog.model import Catalog
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.sphere import EARTH_RADIUS_KM, Places, unit_vectors
from gprl.judging.answer import AlarmAnswer
from gprl.judging.comparisons import compare
from gprl.judging.score_maps import ScoreMaps
from gprl.judging.score_outcomes import score_outcomes
from gprl.judging.settings import NEAR_KM, SCORED_AREA
from gprl.judging.sized_alarms import SizedAlarms
from gprl.judging.trial import Record, Trial

RUNS, RUNS_JUDGED_ALONE = 12, 3
FIRST_MONTH, LAST_MONTH = parse_epoch("1990-01"), parse_epoch("2025-10")
ENOUGH_TARGETS = 100  # for a precursor's row
_SAMPLE_POINTS = 5000

_WESTERN_US = [
    (-125, -114, 32, 42),
    (-121, -114, 31, 37),
    (-127, -117, 36, 43),
    (-123, -110, 34, 45),
]
_COUNTRIES = [(19, 29, 34, 42), (44, 60, 26, 38), (-106, -92, 13, 20), (165, 180, -47, -35)]
_COUNTRIES += [(-125, -114, 32, 42), (119, 124, 21, 26), (-82, -70, -19, -4), (66, 80, 33, 42)]
_ARCS = [(130, 146, 30, 45), (119, 128, 4, 20), (-76, -68, -38, -18), (94, 108, -8, 7)]
_ARCS += [(176, 190, -32, -14), (144, 162, -11, -2)]
_RIMS = [(145, 190, -25, 0), (92, 142, -12, 8), (125, 170, 28, 58), (120, 170, -15, 10)]
# By threshold: the boxes as W E S N, and the least and the most years of a test.
SETTINGS = {
    3.49: (_WESTERN_US, (5, 20)),
    5.0: (_COUNTRIES, (10, 25)),
    6.0: (_ARCS, (15, 30)),
    6.8: (_RIMS, (25, 35)),
}


class QuickTally:
    """Does the work of a Tally for all months at once, many times faster.

    It measures a zone's area on sample points, and leaves out its seismicity, on which no answer
    rests. From the Record on, the test is that of `gprl judge`.
    """

    def __init__(self, trial: Trial) -> None:
        box, (x, y) = trial.box, qmc.Halton(2, rng=0).random(_SAMPLE_POINTS).T
        south, north = np.sin(np.radians([box.south, box.north]))
        latitude = np.degrees(np.arcsin(south + y * (north - south)))
        samples = unit_vectors(Places(box.west + x * box.extent[0], latitude))
        self._trial, self._points = trial, KDTree(np.r_[samples, trial.points])

    def outcomes(self, by_month: Sequence[np.ndarray], has_sizes: bool) -> pd.DataFrame:
        trial, alarms = self._trial, np.concatenate(by_month)
        month = np.repeat(np.arange(len(by_month)), [*map(len, by_month)])
        centres = KDTree(unit_vectors(Places(*alarms.T[:2])), balanced_tree=False)
        chord = 2 * np.sin(NEAR_KM / EARTH_RADIUS_KM / 2)
        pairs = centres.sparse_distance_matrix(self._points, chord, output_type="ndarray")
        is_covered = np.zeros((len(by_month), self._points.n), bool)
        is_covered[month[pairs["i"]], pairs["j"]] = True
        areas = np.count_nonzero(is_covered[:, :_SAMPLE_POINTS], axis=1) / _SAMPLE_POINTS
        sizes, covered = np.c_[areas, 0 * areas], is_covered[:, _SAMPLE_POINTS:]
        hit = covered[trial.month_numbers, np.arange(len(trial.targets))]
        distances, predicted = np.full((2, len(hit)), np.nan)
        for target in np.flatnonzero(hit & has_sizes):
            x, y, magnitudes = by_month[trial.month_numbers[target]].T
            sized = SizedAlarms(Places(x, y), np.nan * x, magnitudes)
            predicted[target] = sized.nearest_magnitude(trial.points[target], np.nan)
        own = sizes[trial.month_numbers]
        return trial.outcomes(Record(NEAR_KM, hit, own, covered, sizes, distances, predicted))


def draw_scene(catalog: Catalog, threshold: float, random: np.random.Generator) -> Scene:
    boxes, (least, most) = SETTINGS[threshold]
    edges = random.choice(boxes) + random.integers(-10, 11, 2).repeat(2) / 10
    length = random.integers(12 * least, 12 * most + 1)
    start = random.integers(FIRST_MONTH, LAST_MONTH + 2 - length)
    return scene_in(catalog, Box.parse([*edges, 0, 70]), range(start, start + length), threshold)


def scene_in(catalog: Catalog, box: Box, months: range, threshold: float) -> Scene:
    trial = Trial(catalog, box, months, threshold)
    first_map = trial.maps.seismicity(months.start)
    trial.maps.seismicity = cache(lambda _: first_map)  # spares work on which no answer rests
    return Scene(catalog, trial)


def run(
    forecaster: Forecaster, scene: Scene, random: np.random.Generator, runs: int
) -> pd.DataFrame:
    """The outcomes, with the number of their run as `rule`. Maps of scores are run once."""
    tables, tally = [], QuickTally(scene.trial)
    for number in range(runs):
        forecast = forecaster.forecast(scene, random)
        if isinstance(forecast, ScoreMaps):
            return score_outcomes(scene.trial, forecast, SCORED_AREA)[0].assign(rule=number)
        tables.append(tally.outcomes(list(forecast), forecaster.has_sizes).assign(rule=number))
    return pd.concat(tables, ignore_index=True)


def judged(forecaster: Forecaster, outcomes: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """What the test says of each of the first runs, and of the mean of all."""
    alone = [own for number, own in outcomes.groupby("rule") if number < RUNS_JUDGED_ALONE]
    for own in alone + [outcomes] * (len(alone) > 1):
        found = compare(own)
        leads = found["rivals"] | {"random": found["random"]}
        level = [leads[name] for name in forecaster.level_with]
        yield {
            "is_mean": found["rules"] > 1,
            "targets": found["targets"],
            "when": found["answer"] in (AlarmAnswer.WHEN, AlarmAnswer.BEYOND_AFTERSHOCKS),
            "beyond": found["answer"] == AlarmAnswer.BEYOND_AFTERSHOCKS,
            "where": found["random"]["verdict"] == "better",
            "beats_recent": leads["recent"]["verdict"] == "better",
            "size": bool(found["magnitude"] and found["magnitude"]["verdict"] == "better"),
            "covers_zero": [lead["lead_low"] <= 0 <= lead["lead_high"] for lead in level],
        }


def one_trial(seed: int, setting: tuple[float, int]) -> list[dict[str, Any]]:
    threshold, number = setting
    random = np.random.default_rng([seed, round(100 * threshold), number])
    scene = draw_scene(_world(), threshold, random)
    return [
        {"threshold": threshold, "forecaster": name, "knows": forecaster.knows, **row}
        for name, forecaster in FORECASTERS.items()
        for row in judged(forecaster, run(forecaster, scene, random, RUNS))
    ]


_world = cache(load_world)


def table_lines(results: pd.DataFrame, trials: int) -> Iterator[str]:
    def line(*cells: str) -> str:
        return f"| {' | '.join(cells)} |"

    def percents(rows: pd.DataFrame, column: str) -> Iterator[str]:
        shares = (
            rows.explode(column)
            .dropna(subset=column)
            .groupby(["threshold", "is_mean"])[column]
            .mean()
        )
        for threshold in SETTINGS:
            yield " / ".join(f"{100 * share:.0f}" for share in shares.get(threshold, []))

    yield line("Forecaster", "Gets", *(f"M{threshold:.1f}" for threshold in SETTINGS))
    yield line(*["---"] * (2 + len(SETTINGS)))
    enough = results[(results["knows"] != Knows.FUTURE) | (results["targets"] >= ENOUGH_TARGETS)]
    by_name = dict(list(enough.groupby("forecaster", sort=False)))
    for name, forecaster in FORECASTERS.items():
        if forecaster.knows != Knows.CLUSTERING:
            yield line(name, "`when` or more", *percents(by_name[name], "when"))
        if forecaster.knows in (Knows.CLUSTERING, Knows.FUTURE):
            yield line(name, "`beyond_aftershocks`", *percents(by_name[name], "beyond"))
    noise = results[results["knows"] == Knows.NOTHING]
    yield line("Any noise", "a win over `random`", *percents(noise, "where"))
    count = by_name["A renewed count, as scores"]
    yield line("A renewed count", "a win over `recent`", *percents(count, "beats_recent"))
    for words, name in (
        ("Random magnitudes", "Past epicentres, new each month"),
        ("Magnitudes of the precursor to 25%", "A precursor to 25%"),
    ):
        yield line(words, "a win on size", *percents(by_name[name], "size"))
    yield line(
        "A lead that is truly zero", "an interval that covers it", *percents(results, "covers_zero")
    )
    targets = results.groupby("threshold")["targets"].agg(["min", "max"]).to_numpy()
    yield line("Targets in a trial", "", *(f"{low:,} to {high:,}" for low, high in targets))
    yield ""
    yield (
        f"Percent of {trials} trials at each threshold, on ComCat of the world: alone / as a mean "
        f"of {RUNS} runs. In each trial, {RUNS_JUDGED_ALONE} runs are judged alone; scores have "
        f"one run. A precursor's rows have only the trials with {ENOUGH_TARGETS} targets or more."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=60, help="at each threshold")
    parser.add_argument("--seed", type=int, default=1, help="the test was designed with seed 0")
    arguments = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        settings = product(SETTINGS, range(arguments.trials))
        rows = [
            row for own in pool.map(partial(one_trial, arguments.seed), settings) for row in own
        ]
    print(*table_lines(pd.DataFrame(rows), arguments.trials), sep="\n")


if __name__ == "__main__":
    main()
