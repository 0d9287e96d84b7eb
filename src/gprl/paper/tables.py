"""Tables S1 to S6, with the paper's values beside this run's."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.grid import Box
from gprl.core.months import month_label, parse_epoch
from gprl.paper.setup import NORTH, SOUTH
from gprl.prediction.summary import PredictionSummary
from gprl.rule.files import load_rule, read_rule_file
from gprl.rule.vorticity import COMPONENTS

_COLUMNS = ["keyword", "config_key", "paper", "this_run"]


def paper_tables(
    catalog: Catalog, rule_files: Sequence[str], test: PredictionSummary
) -> list[pd.DataFrame]:
    """`rule_files[0]` was trained on the printed cost, and `test` is its feasibility test."""
    rule = read_rule_file(rule_files[0])
    trained = {**rule["trained"], "shape": rule["shape"], "cost_settings": rule["cost"]}
    training, count = trained["training"], len(rule["parameters"])
    tested = {**training, "population": len(test["top_organisms"]), "generations": 1}
    tables = [
        _epochs(catalog),
        _parameters(rule_files),
        _setup(
            trained,
            SOUTH.box,
            [0, int(trained["prior"] and training["bayesian_update"]), int(trained["prior"])],
            0,
        ),
        _evolution(training, count, 100_000, 30),
        _setup(test, NORTH.box, [1, "not used: no breeding follows", 1], 1),
        _evolution(tested, count, 5, 1),
    ]
    return [table.assign(quick=trained["quick"], catalog=catalog.info.label) for table in tables]


def _epochs(catalog: Catalog) -> pd.DataFrame:
    epochs, info = event_epochs(catalog.events), catalog.info
    rows = []
    for start in range(info.first_epoch - (info.first_epoch - 10000) % 60, info.last_epoch + 1, 60):
        first, last = max(start, info.first_epoch), min(start + 59, info.last_epoch)
        events = int(np.sum((epochs >= first) & (epochs <= last)))
        rows.append((month_label(first), month_label(last), first, last, events))
    return pd.DataFrame(
        rows, columns=["first_month", "last_month", "first_epoch", "last_epoch", "events"]
    )


def _parameters(rule_files: Sequence[str]) -> pd.DataFrame:
    rules = {"published": load_rule()} | {
        f"retrained_{Path(path).stem}": load_rule(path) for path in rule_files
    }
    columns = {
        name: pd.Series(rule.parameters, rule.parameter_names) for name, rule in rules.items()
    }
    return pd.concat(columns, axis=1, sort=False).round(7).rename_axis("parameter").reset_index()


def _setup(
    run: Mapping[str, Any], box: Box, switches: list[Any], paper_switch: int
) -> pd.DataFrame:
    """Table S3 or S5. The paper's three switches are all `paper_switch`; ours are `switches`."""
    frame, index, shape, cost = run["frame"], run["index"], run["shape"], run["cost_settings"]
    start = parse_epoch(frame["target"]) - frame["history_epochs"]
    vorticity_type = (*COMPONENTS, "horizontal").index(shape["vorticity_type"]) + 1
    rows = [
        (
            "NUMBER_TOTAL_EPOCH_DATA_SETS",
            "index.history_epochs + 1",
            120,
            frame["history_epochs"] + 1,
        ),
        ("START_EPOCH_NUMBER", "target - index.history_epochs", 10355, start),
        ("NUMBER_INFLUENCE_RANGES", "length of index.spatial_km", 2, len(index["spatial_km"])),
        ("INFLUENCE_RANGES_VALUES", "index.spatial_km", "10 25", _words(index["spatial_km"])),
        (
            "NUMBER_TIME_INFLUENCE_RANGES",
            "length of index.temporal_epochs",
            2,
            len(index["temporal_epochs"]),
        ),
        (
            "INFLUENCE_TIME_RANGES_VALUES",
            "index.temporal_epochs",
            "3 6",
            _words(index["temporal_epochs"]),
        ),
        ("GLOBAL_DOMAIN_RANGES_VALUES", "regions", f"[{box}]", f"[{_words(frame['box'])}]"),
        ("GLOBAL_DOMAIN_INCREMENT_VALUES", "index.step", "0.1 0.1 5", _words(frame["step"])),
        ("MIN_MAGNITUDE_THRESHOLD", "cost.threshold", 3.49, cost["threshold"]),
        ("COEF_MAGNITUDE_ERROR", "cost.magnitude_weight", 0.5, cost["magnitude_weight"]),
        ("VORTICITY_TYPE", "shape.vorticity_type", 1, vorticity_type),
        (
            "VORTICITY_SCALING_FACTOR",
            "shape.vorticity_scale",
            7.3890560989,
            shape["vorticity_scale"],
        ),
        ("R_MAX_ERROR", "cost.r_max_km", 200, cost["r_max_km"]),
        ("COEF_FALSE_ALARM_ERROR", "cost.count_weight", 0.1, cost["count_weight"]),
        ("PREDICTION_TEST_UNKNOWN_TARGET", "train or tests", paper_switch, switches[0]),
        ("BAYESIAN_UPDATE", "training.bayesian_update", paper_switch, switches[1]),
        ("PRIOR_BEST", "prior or rule", paper_switch, switches[2]),
        ("(in the text)", "index.events_per_epoch", 200, run["events_per_epoch"]),
    ]
    return pd.DataFrame(rows, columns=_COLUMNS, dtype=object)


def _evolution(
    training: Mapping[str, Any], parameters: int, population: int, generations: int
) -> pd.DataFrame:
    ranges = {"amplitude_range": "0 3", "exponent_range": "0 10", "coefficient_range": "-2 2"}
    rows = [
        ("NUMBER_ORGANISMS", "training.population", population, training["population"]),
        ("N_ALLELE", "training.alleles", 4, training["alleles"]),
        ("MUTATION_RATE", "training.mutation_rate", 0.005, training["mutation_rate"]),
        ("MAXIMUM_GENERATION", "training.generations", generations, training["generations"]),
        ("N_GENE", "training.genes", 4, training["genes"]),
        (
            "N_REAL_VARIABLE",
            "follows from the links",
            "144, of which 32 are not dummies",
            parameters,
        ),
        *(
            ("MIN_MAX_VALUES", f"training.{key}", f"[{paper}]", f"[{_words(training[key])}]")
            for key, paper in ranges.items()
        ),
    ]
    return pd.DataFrame(rows, columns=_COLUMNS, dtype=object)


def _words(values: Sequence[float]) -> str:
    return " ".join(f"{value:g}" for value in values)
