"""An experiment's further seeds, each tested on all of its frames."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from gprl.core.storage import PathLike
from gprl.evaluation.prediction import evaluate
from gprl.index.model import Index
from gprl.rule.files import load_rule, read_rule_file
from gprl.rule.scale import warn_about_magnitudes

_KEPT = (
    "cost",
    "alarm_cells",
    "observed_cells",
    "cells",
    "baselines",
    "exact_vorticity",
    "without_power",
)


def score_seeds(
    rule_files: Sequence[PathLike], indexes: Mapping[str, Index], events: pd.DataFrame
) -> dict[str, list[dict[str, Any]]]:
    """For each frame, the part of each seed's summary that the claims read."""
    results: dict[str, list[dict[str, Any]]] = {frame: [] for frame in indexes}
    for file in rule_files:
        rule, training = load_rule(file), read_rule_file(file)["trained"]["training"]
        for frame, index in indexes.items():
            prediction = evaluate([rule], index, events)
            kept = {key: prediction.summary[key] for key in (*_KEPT, "peak", "lowest")}
            kept["matches"] = prediction.summary["matches"][:1]
            results[frame].append({"seed": training["seed"], "search": training["search"], **kept})
    for frame, index in indexes.items():
        ends = (
            min(each["lowest"] for each in results[frame]),
            max(each["peak"] for each in results[frame]),
        )
        warn_about_magnitudes(*ends, f"with some seeds in {index.frame}")
    return results
