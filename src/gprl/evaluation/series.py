"""Training per epoch frame, for a run of months: the paper's Fig. S6.

Each month's rule predicts the month after its own. The first rule, never trained again, and the
naive forecasts are scored on the same months.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError, logger, warned
from gprl.core.months import month_label
from gprl.core.resampling import interval
from gprl.epochs.caveats import caveats
from gprl.epochs.frame import Frame
from gprl.epochs.select import observed_magnitudes, select_events
from gprl.evaluation.prediction import naive_scores
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.rule.cost import Score
from gprl.rule.scale import warn_about_magnitudes
from gprl.training.generation import generation_path
from gprl.training.scoring import objective, score_in_numpy
from gprl.training.settings import TrainingSetup
from gprl.training.train import Training, train

_BLOCK_MONTHS = 6


def run_series(catalog: Catalog, series: Mapping[str, Any], folder: Path) -> pd.DataFrame:
    """A row for each predicted month and forecast. Each month's rule is kept in `folder`.

    A rule's generation file serves as its checkpoint, so a run that was killed resumes.
    """
    frame, setup = (
        Frame.from_description(series["frame"]),
        TrainingSetup.from_mapping(series["setup"]),
    )
    settings, last = IndexSettings.from_mapping(series["index"]), series["last_target"]
    if last >= catalog.info.last_epoch:
        last = catalog.info.last_epoch - 1
        logger.warning("the catalog ends, so the last month trained on is %s", month_label(last))
    scored = range(frame.target, last + 2)
    warnings = warned(caveats(catalog, frame.grid.box, frame.history, scored, setup.cost.threshold))
    events = select_events(catalog.events, frame.grid.box, range(frame.history.start, last + 2))
    catalog, rows, files = replace(catalog, events=events), [], set()
    trainings: list[Training] = []  # the first, and the latest
    for target in scored:
        index = compute_index(catalog, replace(frame, target=target), settings)
        observed = observed_magnitudes(events, frame.grid, target)
        if trainings:
            scores = {
                name: asdict(score_in_numpy(index, observed, setup, each.rule.parameters))
                for name, each in (("monthly", trainings[-1]), ("trained_once", trainings[0]))
            }
            for name, each in (scores | naive_scores(events, index.frame, setup.cost)).items():
                minimised = objective(Score(**each), setup.training.alarm_penalty)
                rows.append(
                    {"month": month_label(target), "forecast": name, **each, "objective": minimised}
                )
        if target <= last and (observed > setup.cost.threshold).any():
            prior = trainings[-1].generation if trainings and not series["afresh"] else None
            file = folder / f"{month_label(target)}.json"
            trainings[1:] = [
                train(index, observed, setup, prior, generation_path(file), warn=False)
            ]
            trainings[-1].save(file)
            files |= {file, generation_path(file)}
    if not rows:
        raise InputError(
            f"no month from {month_label(frame.target)} to {month_label(last)} has an event above "
            f"M{setup.cost.threshold:g} to train on and a month after it; change `targets`"
        )
    for file in set(folder.glob("[0-9]*-[0-9][0-9].*")) - files:
        file.unlink()  # from an earlier run over other months
    table = pd.DataFrame(rows)
    warn_about_magnitudes(
        table["lowest"].min(), table["peak"].max(), "in some months of the series"
    )
    return table.drop(columns=["peak", "lowest"]).assign(warnings=". ".join(warnings))


def compare_forecasts(months: pd.DataFrame) -> pd.DataFrame:
    """Each forecast's means, and by how much the monthly rule is better, with 95% intervals.

    One sequence of earthquakes colours several months, so they are resampled in blocks. Where too
    few blocks have an event, the interval is NaN.
    """
    rows = []
    for experiment, own in months.groupby("experiment", sort=False):
        monthly = own[own["forecast"] == "monthly"]
        has_events = monthly["observed_cells"].to_numpy() > 0
        for forecast, rival in own.groupby("forecast", sort=False):
            row = {"experiment": experiment, "forecast": forecast, "months": len(rival)}
            row["alarm_cells_median"] = rival["alarm_cells"].median()
            for score in ("cost", "objective"):
                lead = rival[score].to_numpy() - monthly[score].to_numpy()
                low, high = interval(partial(_mean_of, lead), has_events, _BLOCK_MONTHS)
                row |= {score: rival[score].mean(), f"{score}_lead": lead.mean()}
                row |= {f"{score}_lead_low": low, f"{score}_lead_high": high}
            rows.append(row)
    return pd.DataFrame(rows).round(4)


def _mean_of(values: np.ndarray, months: np.ndarray) -> np.ndarray:
    return values[months].mean(axis=1)
