"""Score any rows of the table of rules: their outcomes by target, and their costs by month.

The fair tests are queries on the outcomes. Seeds, controls, ablations and frames also query
the table of scores, which has a row for each rule and month. Its less obvious columns:

rule                 its file in the run's folder
role                 training; test; hindsight, if the rule was trained on that month or a later
                     one; or control, for the later months of a study or of `controls`
is_trained           False where a row only reuses another's rule
objective            the cost plus the alarm penalty
distance_km          from the month's largest event to its nearest alarm
nearest_predicted    that alarm's magnitude
chance_50km          the share of the box's seismicity that lies so near an alarm
alarm_map            in a later month, a bit for each cell of the map
cost_never, ...      the scores of the naive forecasts; empty for the controls

The controls are scored by the float32 kernel, and all other rows in float64.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.errors import logger, warned
from gprl.core.months import month_label
from gprl.core.storage import PathLike, read_table
from gprl.epochs.coverage import check_history
from gprl.epochs.recording import outside_the_depths, target_shortfall, why_unrecorded
from gprl.index.compute import compute_index
from gprl.judging.past_maps import PastMaps
from gprl.prediction.many_months import alarms_on_map, packed_map
from gprl.prediction.scoring import NAIVE_FORECASTS, ObservedMonth
from gprl.rule.cost import Alarms, Score
from gprl.rule.files import load_rule, seen_in_training, trained_quickly
from gprl.rule.magnitude import apply_rule
from gprl.rule.scale import warn_about_magnitudes
from gprl.studies.evidence.design import (
    ALL_REGIONS,
    BLIND,
    OWN_REGIONS,
    PUBLISHED_RULE,
    SMALL_EVENTS,
    VARIANTS,
    WORLD,
)
from gprl.studies.later_months import LaterMonths
from gprl.studies.rule_table import NamedFrame, RuleRow, frame_role
from gprl.studies.seeds import CHANCE_COLUMNS
from gprl.studies.world.scoring import blind_outcomes, world_outcomes
from gprl.studies.world.tiles import months_of_test, part_of_the_test
from gprl.training.scoring import objective

SCORES = ("alarm_cells", "cost", "objective")
_COLUMNS = [
    *("rule", "study", "experiment", "seed", "search", "frame", "month", "role"),
    *("cells", "observed_cells", *SCORES),
    *("largest_observed", "distance_km", "nearest_predicted", "alarm_map"),
    *CHANCE_COLUMNS.values(),
    *(f"{score}_{name}" for name in NAIVE_FORECASTS for score in SCORES),
    *("quick", "catalog", "warnings", "is_trained"),
]

# A rule's row, the frame on which it was scored, and the scores by column.
Record = tuple[RuleRow, NamedFrame, dict[str, Any]]


def score_rules(
    catalog: Catalog,
    rows: Sequence[RuleRow],
    files: Mapping[str, str],
    judged: Catalog | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Score each row's rule, whose file is in `files`, on its months that the catalog records.

    Returns the table of scores, and the controlled rows' outcomes in the alarm test. A fair
    test has no costs, and its targets are those of `judged`, if that is given.
    """
    if rows and rows[0].test:
        return _fair_test(catalog, rows, files, judged)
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
            "is_trained": row.train is not None,
            **scores,
        }
        for row, named, scores in records
    ]
    table = pd.DataFrame(labelled, columns=[*_COLUMNS, "lowest", "peak"])
    # The months were scored one by one. The table lists each rule's together, in its row's order.
    places = {row.id: place for place, row in enumerate(rows)}
    table = table.sort_values("rule", key=lambda ids: ids.map(places), kind="stable")
    warn_about_magnitudes(table.pop("lowest").min(), table.pop("peak").max(), "in some months")
    return table, later.outcomes()


def _fair_test(
    catalog: Catalog, rows: Sequence[RuleRow], files: Mapping[str, str], judged: Catalog | None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Only a user's study has rows of scores, which hold its alarms for the report's maps."""
    first, info, maps = rows[0], catalog.info, []
    strength = math.nan if first.strength is None else first.strength
    # Our own catalogs are not held up against the paper's, which is of the western US alone.
    label = f"{info.name} (M{info.smallest_magnitude:.1f}+)"
    if first.test == WORLD:
        rules = {row.name: load_rule(files[row.id]) for row in rows}
        if first.variant == BLIND:
            outcomes = blind_outcomes(catalog, rules)
        else:
            tiles, months = part_of_the_test(catalog, first.part), months_of_test(catalog)
            outcomes = world_outcomes(catalog, rules, tiles, months)
        outcomes = outcomes.assign(
            region=ALL_REGIONS,
            threshold=first.setup.cost.threshold,
            variant=first.variant,
            stored_rules=first.stored is not None,
            quick=any(map(trained_quickly, files.values())),
        )
    else:
        later = LaterMonths(catalog, rows, files, judged)
        for frame, tested in later.alarms():
            month = {"month": month_label(frame.target), "role": "control"}
            for row, alarms in tested if first.test == OWN_REGIONS else []:
                maps.append(month | {"rule": row.id, "alarm_map": packed_map(alarms, frame.grid)})
        outcomes = later.outcomes()
        if first.test in (VARIANTS, SMALL_EVENTS):
            label = info.label
        elif first.test in (OWN_REGIONS, PUBLISHED_RULE):  # their catalog may have gaps
            alike = {row.first_frame.grid.box: row for row in rows if row.variant == first.variant}
            warnings = dict.fromkeys(text for row in alike.values() for text in later.warnings(row))
            outcomes["warnings"], label = ". ".join(warned(list(warnings))), info.label
    outcomes = outcomes.assign(experiment=first.test, strength=strength, catalog=label)
    return pd.DataFrame(maps, columns=_COLUMNS), outcomes


def read_scores(paths: Iterable[PathLike]) -> pd.DataFrame:
    """The tables of any number of catalogs, as one."""
    tables = [read_table(path, "scores")[0] for path in paths]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=_COLUMNS)


def _on_listed_frames(
    catalog: Catalog, rows: Sequence[RuleRow], files: Mapping[str, str]
) -> Iterator[Record]:
    """The rows' `tests`, in float64 and beside the naive forecasts."""
    sharing = defaultdict(list)
    for row in rows:
        for named in row.tests:
            sharing[named].append(row)
    rule_in = cache(load_rule)
    history = range(catalog.info.first_epoch, catalog.info.last_epoch)
    maps_of = cache(lambda box: PastMaps(catalog.events, box, history))
    for named, alike in sharing.items():
        frame, box = named.frame, named.grid.box
        least = min(row.setup.cost.threshold for row in alike)
        shortfall = target_shortfall(catalog, frame, least)
        if why := why_unrecorded(catalog, frame, least) or (shortfall and shortfall.words(least)):
            logger.warning("%s is not scored: %s", named.name, why)
            continue
        warnings = check_history(catalog, frame, named.settings.memory)
        warned(
            warnings := warnings + outside_the_depths(catalog.events, box, frame.months[-1:], least)
        )
        index = compute_index(catalog, frame, named.settings)
        month = ObservedMonth(catalog.events, frame)
        for row in alike:
            rule = rule_in(files[row.id])
            predicted = apply_rule(rule, index.for_rule(rule.index)).magnitude
            alarms = Alarms.above(predicted, row.setup.cost.threshold)
            scores, places = _scores(row, month, alarms), alarms_on_map(alarms, named.grid)
            for km, column in CHANCE_COLUMNS.items():
                scores[column] = maps_of(box).seismicity_near(places, km, named.target)
            for name, naive in month.naive_scores(row.setup.cost).items():
                scores |= {f"{key}_{name}": value for key, value in _main(row, naive).items()}
            role = frame_role(named.frame, seen_in_training(files[row.id]))
            yield (
                row,
                named,
                scores | {"role": role, "lowest": predicted.min(), "warnings": ". ".join(warnings)},
            )


def _on_later_months(catalog: Catalog, later: LaterMonths) -> Iterator[Record]:
    """Every month after a controlled row's training month."""
    warnings: dict[str, str] = {}  # the seeds of an experiment share theirs
    for frame, tested in later.alarms():
        month = ObservedMonth(catalog.events, frame)
        for row, alarms in tested:
            if row.experiment not in warnings:
                warnings[row.experiment] = ". ".join(warned(later.warnings(row)))
            scores = _scores(row, month, alarms)
            scores |= {"role": "control", "warnings": warnings[row.experiment]}
            scores["alarm_map"] = packed_map(alarms, frame.grid)
            yield row, row.first_frame.at(frame.target), scores


def _scores(row: RuleRow, month: ObservedMonth, alarms: Alarms) -> dict[str, Any]:
    """By column of the table."""
    result = month.score_alarms(alarms, row.setup.cost)
    scores = _main(row, result) | {"observed_cells": result.observed_cells, "peak": result.peak}
    scores |= {"cells": len(month.magnitudes), "largest_observed": month.largest}
    if nearest := month.alarm_nearest_the_largest(alarms):
        scores["distance_km"], scores["nearest_predicted"] = nearest
    return scores


def _main(row: RuleRow, result: Score) -> dict[str, Any]:
    """The columns SCORES."""
    penalised = objective(result, row.setup.training.alarm_penalty)
    return {"alarm_cells": result.alarm_cells, "cost": result.cost, "objective": penalised}
