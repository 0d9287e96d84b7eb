"""The time of `gprl judge` on long lists of alarms, and on a grid of scores for every month."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from measure import Usage, measure, row

BOX = [-125, -115, 32, 42, -10, 30]
MONTHS = pd.period_range("1995-01", "2024-12", freq="M").astype(str)


def points(count: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    longitude, latitude = random.uniform(*BOX[:2], count), random.uniform(*BOX[2:4], count)
    places = {"longitude": longitude.round(3), "latitude": latitude.round(3)}
    return pd.DataFrame({"month": random.choice(MONTHS, count), **places})


def circles(count: int) -> pd.DataFrame:
    """They start on any day, hold for up to a year, and have radii of 5 to 50 km."""
    random = np.random.default_rng(1)
    start = np.datetime64("1995-01-01") + random.integers(29 * 365, size=count)
    period = {"start": start, "end": start + random.integers(365, size=count)}
    radius = random.uniform(5, 50, count).round(1)
    return points(count).drop(columns="month").assign(**period, radius_km=radius)


def scores(columns: int) -> pd.DataFrame:
    """A grid of 100 rows."""
    x = BOX[0] + (np.arange(columns) + 0.5) * (BOX[1] - BOX[0]) / columns
    y = BOX[2] + (np.arange(100) + 0.5) * (BOX[3] - BOX[2]) / 100
    axes = {"month": MONTHS, "latitude": y.round(4), "longitude": x.round(4)}
    cells = pd.MultiIndex.from_product(axes.values(), names=axes).to_frame(index=False)
    return cells.assign(score=np.random.default_rng(0).random(len(cells)).round(6))


def judge(folder: Path, flag: str, table: pd.DataFrame) -> Usage:
    table.to_csv(folder / "forecast.csv", index=False)
    command = [sys.executable, "-m", "gprl.cli.main", "judge", "--box", *BOX]
    return measure(*command, flag, "forecast.csv", "-o", "judged", cwd=folder)


def benchmark_alarm_test(folder: Path) -> None:
    """Over 30 years, on every event above M3.49."""
    for work, flag, make, size in (
        ("100,000 alarms by month", "--alarms", points, 100_000),
        ("100,000 circles", "--alarms", circles, 100_000),
        ("monthly scores on 10,000 cells", "--scores", scores, 100),
    ):
        usual, large = (judge(folder, flag, make(factor * size)) for factor in (1, 10))
        row(f"`gprl judge`, {work}", usual)
        row("Ten times as many", f"{large}; {large.seconds / usual.seconds:.1f} x the time")
