"""The time of `gprl judge` on 100,000 alarms over 30 years."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from measure import measure, row

BOX = [-125, -114, 32, 42, -10, 30]


def benchmark_alarm_test(folder: Path, count: int = 100_000) -> None:
    random, months = np.random.default_rng(0), pd.period_range("1995-01", "2024-12", freq="M")
    alarms = {"month": random.choice(months.astype(str), count)}
    alarms |= {"longitude": random.uniform(*BOX[:2], count)}
    alarms |= {"latitude": random.uniform(*BOX[2:4], count)}
    pd.DataFrame(alarms).to_csv(folder / "alarms.csv", index=False)
    judge = [sys.executable, "-m", "gprl.cli.main", "judge", "--box", *BOX]
    usage = measure(*judge, "--alarms", "alarms.csv", "-o", "judged", cwd=folder)
    row(f"`gprl judge`, {count:,} alarms over 30 years, on every event above M3.49", usage)
