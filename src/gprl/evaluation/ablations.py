"""The comparative studies: variants of the rule, each trained with several seeds."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog
from gprl.core.errors import warned
from gprl.epochs.caveats import frame_caveats
from gprl.epochs.select import observed_magnitudes
from gprl.evaluation.prediction import naive_scores
from gprl.index.model import Index
from gprl.rule.cost import Score
from gprl.rule.scale import warn_about_magnitudes
from gprl.training.scoring import objective, score_in_numpy
from gprl.training.settings import TrainingSetup
from gprl.training.train import train


def train_with_seeds(
    indexes: Mapping[str, Index], catalog: Catalog, setup: TrainingSetup, seeds: Sequence[int]
) -> dict[str, Any]:
    """Train on the first frame, and score on all that the catalog reaches."""
    events = catalog.events
    indexes = {
        name: each for name, each in indexes.items() if each.frame.target <= each.catalog.last_epoch
    }
    observed = {
        frame: observed_magnitudes(events, index.frame.grid, index.frame.target)
        for frame, index in indexes.items()
    }
    first, penalty, runs = next(iter(indexes)), setup.training.alarm_penalty, []

    def add(frame: str, result: Score, **labels: Any) -> None:
        role = "training" if frame == first else "test"
        runs.append(
            {
                **labels,
                "frame": frame,
                "role": role,
                **asdict(result),
                "objective": objective(result, penalty),
            }
        )

    for seed in seeds:
        seeded = replace(setup, training=replace(setup.training, seed=seed))
        rule = train(indexes[first], observed[first], seeded, warn=False).rule
        for frame, index in indexes.items():
            add(frame, score_in_numpy(index, observed[frame], setup, rule.parameters), seed=seed)
    ends = min(run["lowest"] for run in runs), max(run["peak"] for run in runs)
    warn_about_magnitudes(*ends, "with some seeds of this variant")
    naive = {
        frame: naive_scores(events, index.frame, setup.cost) for frame, index in indexes.items()
    }
    warnings = {
        frame: ". ".join(warned(frame_caveats(catalog, index.frame, setup.cost.threshold)))
        for frame, index in indexes.items()
    }
    found = {"runs": runs, "naive": naive, "warnings": warnings}
    return {**indexes[first].describe(), **asdict(setup), **found}


def ablation_table(variants: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """For each variant and frame: medians over seeds, the range of costs, and naive costs."""
    runs = pd.DataFrame(
        [{"variant": each["variant"], **run} for each in variants for run in each["runs"]]
    )
    table = (
        runs.groupby(["variant", "frame", "role"], sort=False)
        .agg(
            seeds=("seed", "count"),
            cost_median=("cost", "median"),
            cost_least=("cost", "min"),
            cost_greatest=("cost", "max"),
            alarm_cells_median=("alarm_cells", "median"),
            objective_median=("objective", "median"),
        )
        .reset_index()
    )
    for name in ("everywhere", "never", "last_month"):
        table[f"cost_{name}"] = [
            variants[0]["naive"][frame][name]["cost"] for frame in table["frame"]
        ]
    catalog = CatalogInfo(**variants[0]["catalog"])
    return table.assign(
        search=variants[0]["training"]["search"], quick=variants[0]["quick"], catalog=catalog.label
    ).assign(warnings=table["frame"].map(variants[0]["warnings"]))
