"""One row for each rule on each frame. The printed cost and the alarm count always go together."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from gprl.catalog.info import CatalogInfo


def scores_table(tests: Mapping[str, Mapping[str, Any]], catalog: CatalogInfo) -> pd.DataFrame:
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
                "catalog": catalog.label,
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


def run_warnings(
    tests: Mapping[str, Mapping[str, Any]], controls: Sequence[Mapping[str, Any]]
) -> list[str]:
    """The warnings of all predictions and controls, each said once and with where it applies."""
    places = [(key.split("/")[1], test) for key, test in tests.items()]
    places += [("the controls", each) for each in controls]
    texts = (f"in {place}, {text}" for place, result in places for text in result["warnings"])
    return list(dict.fromkeys(texts))
