"""The table of scores, with a row for each rule and month.

Seeds, controls, ablations and frames are queries on it. docs/outputs.md explains its columns.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.errors import logger, warned
from gprl.core.months import month_label
from gprl.core.storage import PathLike, read_table
from gprl.epochs.caveats import caveats
from gprl.epochs.frame import Frame
from gprl.epochs.select import observed_magnitudes
from gprl.evaluation.alarms import packed_map
from gprl.evaluation.later_months import LaterMonths
from gprl.evaluation.prediction import NAIVE_FORECASTS, naive_scores
from gprl.evaluation.rule_table import NamedFrame, Row, role_of
from gprl.index.compute import compute_index
from gprl.rule.cost import Alarms, Score, cost_of_alarms, nearest_alarms
from gprl.rule.files import load_rule, training_frame
from gprl.rule.magnitude import apply_rule
from gprl.rule.scale import warn_about_magnitudes
from gprl.training.scoring import objective

SCORES = ("alarm_cells", "cost", "objective")
COLUMNS = [
    *("rule", "study", "experiment", "seed", "search", "frame", "month", "role"),
    *("cells", "observed_cells", *SCORES),
    *("largest_observed", "distance_km", "nearest_predicted", "alarm_map"),
    *(f"{score}_{name}" for name in NAIVE_FORECASTS for score in SCORES),
    *("quick", "catalog", "warnings"),
]

# A rule's row, the frame on which it was scored, and the scores by column.
Record = tuple[Row, NamedFrame, dict[str, Any]]


def score_rules(
    catalog: Catalog, rows: Sequence[Row], files: Mapping[str, str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Score each row's rule, whose file is in `files`, on its months that the catalog reaches.

    Returns the table of scores, and the controlled rows' outcomes in the alarm test.
    """
    later = LaterMonths(catalog, rows, files)
    records = [*_on_listed_frames(catalog, rows, files), *_on_later_months(catalog, later)]
    labelled = [
        {
            "rule": row.id,
            "study": row.study,
            "experiment": row.experiment,
            "seed": row.setup.training.seed,
            "search": row.setup.training.search,
            "frame": named.name,
            "month": month_label(named.target),
            "quick": row.setup.quick,
            "catalog": catalog.info.label,
            "warnings": warnings,
            **scores,
        }
        for (row, named, scores), warnings in zip(records, _warnings(catalog, records), strict=True)
    ]
    table = pd.DataFrame(labelled, columns=[*COLUMNS, "lowest", "peak"])
    # The months were scored one by one. The table lists each rule's together, in its row's order.
    places = {row.id: place for place, row in enumerate(rows)}
    table = table.sort_values("rule", key=lambda ids: ids.map(places), kind="stable")
    warn_about_magnitudes(table.pop("lowest").min(), table.pop("peak").max(), "in some months")
    return table, later.outcomes()


def read_scores(paths: Iterable[PathLike]) -> pd.DataFrame:
    """The tables of any number of catalogs, as one."""
    tables = [read_table(path, "scores")[0] for path in paths]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=COLUMNS)


def _on_listed_frames(
    catalog: Catalog, rows: Sequence[Row], files: Mapping[str, str]
) -> Iterator[Record]:
    """The rows' `tests`, in float64 and beside the naive forecasts."""
    sharing = defaultdict(list)
    for row in rows:
        for named in row.tests:
            sharing[named].append(row)
    if beyond := [named for named in sharing if named.target > catalog.info.last_epoch]:
        logger.warning("the catalog ends before %s, which is not scored", beyond[0].name)
    rule_in = cache(load_rule)
    for named, alike in sharing.items():
        if named in beyond:
            continue
        index = compute_index(catalog, named.frame, named.settings)
        month = _Month(catalog.events, named.frame)
        naive = cache(lambda cost, frame=named.frame: naive_scores(catalog.events, frame, cost))
        for row in alike:
            predicted = apply_rule(rule_in(files[row.id]), index).magnitude
            scores = month.score(row, Alarms.above(predicted, row.setup.cost.threshold))
            for name, each in naive(row.setup.cost).items():
                each = each | {
                    "objective": objective(Score(**each), row.setup.training.alarm_penalty)
                }
                scores |= {f"{score}_{name}": each[score] for score in SCORES}
            trained = training_frame(files[row.id])
            role = role_of(named.frame, [(trained.grid.box, trained.target)] if trained else [])
            yield row, named, scores | {"role": role, "lowest": predicted.min()}


def _on_later_months(catalog: Catalog, later: LaterMonths) -> Iterator[Record]:
    """Every month after a controlled row's training month."""
    for frame, tested in later.alarms():
        month = _Month(catalog.events, frame)
        for row, alarms in tested:
            scores = month.score(row, alarms) | {"role": "control"}
            if row.study == "rules":
                scores["alarm_map"] = packed_map(alarms, frame.grid)
            yield row, row.first_frame.at(frame.target), scores


class _Month:
    """What happened in a frame's target month, worked out once for all the rules."""

    def __init__(self, events: pd.DataFrame, frame: Frame) -> None:
        self._frame = frame
        observed = observed_magnitudes(events, frame.grid, frame.target)
        self._active = Alarms.above(observed, 0)
        self._largest_cell, self._largest = observed.argmax().reshape(1), observed.max()

    def score(self, row: Row, alarms: Alarms) -> dict[str, Any]:
        grid, cost = self._frame.grid, row.setup.cost
        is_above = self._active.magnitudes > cost.threshold
        observed = Alarms(*(part[is_above] for part in self._active))
        peak = alarms.magnitudes.max(initial=0)
        result = Score(
            len(observed.cells),
            len(alarms.cells),
            peak,
            cost_of_alarms(alarms, observed, grid, cost),
        )
        scores = vars(result) | {
            "cells": grid.size,
            "objective": objective(result, row.setup.training.alarm_penalty),
            "largest_observed": self._largest,
        }
        if result.alarm_cells and self._largest:
            ((cell, km),) = nearest_alarms(grid, self._largest_cell, alarms.cells)
            predicted = alarms.magnitudes[np.searchsorted(alarms.cells, cell)]
            scores |= {"distance_km": km, "nearest_predicted": float(predicted)}
        return scores


def _warnings(catalog: Catalog, records: Sequence[Record]) -> Iterator[str]:
    """For each record, the caveats of the unbroken run of its experiment's months that it is in."""
    scored = {(row.experiment, named.region, named.target) for row, named, _ in records}

    @cache
    def of_run(first: Frame, stop: int, threshold: float) -> str:
        months = range(first.target, stop)
        return ". ".join(warned(caveats(catalog, first.grid.box, first.history, months, threshold)))

    @cache
    def run_round(experiment: str, region: str, month: int) -> tuple[int, int]:
        start, stop = month, month + 1
        while (experiment, region, start - 1) in scored:
            start -= 1
        while (experiment, region, stop) in scored:
            stop += 1
        return start, stop

    for row, named, _ in records:
        start, stop = run_round(row.experiment, named.region, named.target)
        yield of_run(named.at(start).frame, stop, row.setup.cost.threshold)
