"""Rules applied to every month after their training month, and not only to a chosen one.

The criteria, for the months whose largest event is above the rule's threshold:

- a *hit* has an alarm within NEAR_KM of that event's cell, and any other such month is a *miss*;
- a *false alarm* is a month with an alarm and no such event.

The chance of doing as well belongs to a forecaster with the same monthly numbers of alarms. It
shuffles the months, and puts each alarm where a random earthquake of the frame's history was.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.geodesy import geocentric
from gprl.core.months import month_label
from gprl.core.storage import PathLike
from gprl.epochs.caveats import caveats
from gprl.epochs.frame import Frame
from gprl.epochs.select import observed_magnitudes, select_events
from gprl.evaluation.claims import NEAR_KM
from gprl.index.model import Index
from gprl.index.rolling import rolling_indexes
from gprl.rule.cost import nearest_alarms
from gprl.rule.files import load_rule, read_rule_file
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.scale import warn_about_magnitudes
from gprl.training.kernel.scorer import CompiledPredictor
from gprl.training.kernel.stencils import is_compiled
from gprl.training.settings import TrainingSetup

RULE = ["experiment", "seed", "search"]
COLUMNS = [
    "experiment",
    "seed",
    "month",
    "alarm_cells",
    "largest_observed",
    "distance_km",
    "search",
]


def control_months(
    catalog: Catalog, rule_files: Sequence[tuple[str, PathLike]], part: int, parts: int
) -> pd.DataFrame:
    """One of `parts` equal stretches of the months, for rule files by their experiment's name."""
    alike: dict[Any, dict[tuple[str, int, str], Rule]] = {}
    for experiment, file in rule_files:
        rule, trained = load_rule(file), read_rule_file(file)["trained"]
        shared = Frame.from_description(trained["frame"]), rule.index, rule.shape, rule.cost
        key = experiment, trained["training"]["seed"], trained["training"]["search"]
        alike.setdefault(shared, {})[key] = rule
    tables = []
    for (frame, *_), rules in alike.items():
        later = range(frame.target + 1, catalog.info.last_epoch + 1)
        own = later[len(later) * part // parts : len(later) * (part + 1) // parts]
        tables.append(alarms_by_month(catalog, frame, rules, own))
    return pd.concat(tables, ignore_index=True)


def control_caveats(catalog: Catalog, rule_files: Iterable[PathLike]) -> list[str]:
    """What the catalog lacks in the months on which these rules are controlled."""
    trained = {
        (Frame.from_description(content["trained"]["frame"]), content["cost"]["threshold"]): None
        for content in map(read_rule_file, rule_files)
    }
    found = []
    for frame, threshold in trained:
        later = range(frame.target + 1, catalog.info.last_epoch + 1)
        found += caveats(catalog, frame.grid.box, frame.months, later, threshold)
    return found


def alarms_by_month(
    catalog: Catalog, trained: Frame, rules: Mapping[tuple[str, int, str], Rule], targets: range
) -> pd.DataFrame:
    """A row for each rule and month. The rules are keyed as RULE, and share their settings."""
    rows, lowest, highest = [], np.inf, -np.inf
    grid, first = trained.grid, next(iter(rules.values()))
    events = select_events(catalog.events, grid.box, range(trained.history.start, targets.stop))
    frames = [replace(trained, target=target) for target in targets]
    indexes = (
        rolling_indexes(replace(catalog, events=events), frames, first.index) if frames else []
    )
    for frame, magnitudes in zip(frames, _predictions(indexes, list(rules.values())), strict=True):
        observed = observed_magnitudes(events, grid, frame.target)
        largest = np.array([observed.argmax()])
        month = {"month": month_label(frame.target), "largest_observed": observed.max()}
        share = (
            _past_share(events, frame, largest[0])
            if observed.max() > first.cost.threshold
            else np.nan
        )
        for (key, rule), predicted in zip(rules.items(), magnitudes, strict=True):
            alarms = np.flatnonzero(predicted > rule.cost.threshold)
            km = (
                nearest_alarms(grid, largest, alarms)[0][1]
                if len(alarms) and observed.any()
                else np.nan
            )
            own = {"alarm_cells": len(alarms), "distance_km": round(km, 1), "past_share": share}
            rows.append(dict(zip(RULE, key, strict=True)) | month | own)
            lowest, highest = np.fmin(lowest, predicted.min()), np.fmax(highest, predicted.max())
    warn_about_magnitudes(lowest, highest, "in some months of the controls")
    return pd.DataFrame(rows, columns=[*COLUMNS, "past_share"])


def _predictions(indexes: Iterable[Index], rules: Sequence[Rule]) -> Iterator[list[np.ndarray]]:
    shape, predictor = rules[0].shape, None
    for index in indexes:
        if is_compiled(shape):
            predictor = predictor or CompiledPredictor(index, TrainingSetup(shape))
            yield list(predictor.magnitudes(index, np.array([rule.parameters for rule in rules])))
        else:
            yield [apply_rule(rule, index).magnitude for rule in rules]


def _past_share(events: pd.DataFrame, frame: Frame, cell: int) -> float:
    """The share of the history's events that lie near a cell."""
    past = select_events(events, frame.grid.box, frame.history)
    positions = geocentric(*past[["longitude", "latitude", "depth"]].to_numpy().T)
    near = np.linalg.norm(positions - frame.grid.positions[cell], axis=1) <= NEAR_KM
    return float(near.sum() / max(len(near), 1))


def summarise_controls(months: pd.DataFrame) -> dict[str, Any]:
    """Each rule's tally, with its alarms month by month. Only event months have a `past_share`."""
    rules = []
    for key, own in months.sort_values("month", kind="stable").groupby(RULE, sort=False):
        is_event, alarms = own["past_share"].notna(), own["alarm_cells"].to_numpy()
        events = own[is_event]
        hits = int((events["distance_km"] <= NEAR_KM).sum())
        chances = [np.mean(1 - (1 - share) ** alarms) for share in events["past_share"]]
        listed = events[["month", "largest_observed", "distance_km"]]
        rules.append(
            {
                **dict(zip(RULE, (key[0], int(key[1]), key[2]), strict=True)),
                "hits": hits,
                "misses": len(events) - hits,
                "false_alarm_months": int(((alarms > 0) & ~is_event).sum()),
                "quiet_months": int((~is_event).sum()),
                "chance": round(chance_of_at_least(hits, chances), 6),
                "events": listed.astype(object).where(listed.notna(), None).to_dict("records"),
                "first_month": own["month"].iloc[0],
                "alarm_cells": alarms.tolist(),
            }
        )
    return {"near_km": NEAR_KM, "rules": rules}


def chance_of_at_least(hits: int, chances: Sequence[float]) -> float:
    """For independent events with these chances of being hit."""
    distribution = np.ones(1)
    for chance in chances:
        distribution = np.convolve(distribution, [1 - chance, chance])
    return float(min(distribution[hits:].sum(), 1))
