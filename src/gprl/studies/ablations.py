"""The query for the comparative studies: changed forms of the rule, each with several seeds."""

import pandas as pd

from gprl.prediction.scoring import NAIVE_FORECASTS


def ablation_table(scores: pd.DataFrame) -> pd.DataFrame:
    """For each ablation and frame: medians over seeds, their ranges, and naive costs."""
    shared = [
        *(f"cost_{name}" for name in NAIVE_FORECASTS),
        "search",
        "quick",
        "catalog",
        "warnings",
    ]
    table = (
        scores.groupby(["experiment", "frame", "role"], sort=False)
        .agg(
            seeds=("seed", "count"),
            cost_median=("cost", "median"),
            cost_least=("cost", "min"),
            cost_greatest=("cost", "max"),
            alarm_cells_median=("alarm_cells", "median"),
            objective_median=("objective", "median"),
            objective_least=("objective", "min"),
            objective_greatest=("objective", "max"),
            **{column: (column, "first") for column in shared},
        )
        .reset_index()
    )
    return table.rename(columns={"experiment": "variant"})  # as the config's key has it
