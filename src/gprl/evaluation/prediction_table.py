"""The experiments' own predictions, gathered for scores.csv, the figures and the report."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.rule.scale import is_impossible


def scores_table(tests: Mapping[str, Mapping[str, Any]]) -> pd.DataFrame:
    """`tests` holds each prediction's summary and role, by `experiment/frame`."""
    rows = []
    for key, test in tests.items():
        experiment, frame = key.split("/")
        top = test["top_organisms"]
        rows.append(
            {
                "experiment": experiment,
                "frame": frame,
                "role": test["role"],
                **{
                    name: test[name]
                    for name in ("cost", "alarm_cells", "observed_cells", "hits", "peak")
                },
                "alarm_share": test["alarm_cells"] / test["cells"],
                **{f"cost_{name}": naive["cost"] for name, naive in test["baselines"].items()},
                "cost_exact_vorticity": test["exact_vorticity"]["cost"],
                "alarm_cells_exact_vorticity": test["exact_vorticity"]["alarm_cells"],
                "top_organisms": "; ".join(
                    f"{each['cost']:.3f} ({each['alarm_cells']})" for each in top
                ),
                "best_in_hindsight": test["best_in_hindsight"],
                "quick": test["quick"],
                "catalog": CatalogInfo(**test["catalog"]).label,
                "warnings": ". ".join(test["warnings"]),
            }
        )
    return pd.DataFrame(rows)


def costs_by_frame(tests: Mapping[str, Mapping[str, Any]]) -> list[dict[str, Any]]:
    """Each prediction's cost and alarm count, beside those of its seeds and of naive forecasts."""
    kept = ("role", "cost", "alarm_cells", "observed_cells", "baselines")
    return [
        {
            "key": key,
            **{name: test[name] for name in kept},
            "seeds": [
                {name: seed[name] for name in ("seed", "search", "cost", "alarm_cells")}
                for seed in test.get("seeds", [])
            ],
        }
        for key, test in tests.items()
    ]


def run_warnings(tests: Mapping[str, Mapping[str, Any]], controls: pd.DataFrame) -> list[str]:
    """The warnings of all predictions and controls, each said once and with where it applies."""
    texts = [f"in {key.split('/')[1]}, {text}" for key in tests for text in tests[key]["warnings"]]
    texts += [f"in the controls, {text}" for text in controls["warnings"].unique() if text]
    return list(dict.fromkeys(texts))


def impossible_magnitudes(tests: Mapping[str, Mapping[str, Any]]) -> str:
    """A sentence on the predictions with magnitudes that no earthquake has, if there are any."""
    wild = [test for test in tests.values() if is_impossible(test["lowest"], test["peak"])]
    if not wild:
        return ""
    lowest, peak = min(test["lowest"] for test in wild), max(test["peak"] for test in wild)
    return (
        f"Some cells get impossible magnitudes in {len(wild)} of this run's {len(tests)} maps of "
        f"predictions, with values from {lowest:,.0f} to {peak:,.0f}. So the fair tests "
        "judge where a rule alarms, and not the size that it predicts."
    )
