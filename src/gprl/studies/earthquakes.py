"""A test with a row for each earthquake, for a reader to check: who caught it, and who did not."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from gprl.catalog.model import COLUMNS, Catalog
from gprl.judging.rivals import RANDOM, RIVALS
from gprl.judging.settings import NEAR_KM
from gprl.judging.targets import ONE_TARGET, thinned_out
from gprl.studies.evidence.design import BLIND, WORLD
from gprl.studies.rule_table import RuleRow
from gprl.studies.world.design import GLOBE

_MEANS = ["area_share", *RIVALS, "predicted_mag"]
_TIME = "%Y-%m-%dT%H:%M:%SZ"


def world_earthquakes(cases: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """world_earthquakes.csv, from the outcomes of the main set of rules."""
    if not (of_world := [case for case in cases if case["experiment"].iloc[0] == WORLD]):
        return pd.DataFrame(columns=COLUMNS)
    outcomes = pd.concat(of_world, ignore_index=True).query("variant == ''")
    return _as_text(_by_target(outcomes, "tile", ["stored_rules"]))


def listed_earthquakes(
    catalog: Catalog, rows: Sequence[RuleRow], outcomes: pd.DataFrame
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """earthquakes.csv of these rules; and for the report, also the earthquakes that are no targets.

    Each of those has the number of the `target` that stands for it.
    """
    is_world, threshold = rows[0].test == WORLD, rows[0].threshold_of_targets
    boxes = [GLOBE] if is_world else list(dict.fromkeys(row.first_frame.grid.box for row in rows))
    outcomes = outcomes[outcomes["near_km"] == NEAR_KM].dropna(subset="time")
    if not is_world:
        names = outcomes["rule"].map({row.id: row.label for row in rows})
        outcomes = outcomes.assign(rule=names, area_share=outcomes[RANDOM]).dropna(subset="rule")
    outcomes = outcomes.assign(blind=outcomes["variant"] == BLIND)
    outcomes["time"] = pd.to_datetime(outcomes["time"], utc=True)
    table = _by_target(outcomes, "region", ["blind"])

    months = range(catalog.info.first_epoch, catalog.info.last_epoch + 1)
    others = pd.concat(thinned_out(catalog.events, box, months, threshold) for box in boxes)
    numbers = table[ONE_TARGET].add_prefix("target_").reset_index(names="target")
    others = _as_text(others.merge(numbers).drop_duplicates(ONE_TARGET)[[*COLUMNS, "target"]])
    words = others["time"] + others["mag"].map(" M{:g}".format).astype(str)
    table = _as_text(table).assign(stands_for=words.groupby(others["target"]).agg("; ".join))
    shown = {"targets": _records(table.drop(columns="stands_for")), "left_out": _records(others)}
    about = {"threshold": threshold, "boxes": [] if is_world else [box.edges for box in boxes]}
    return table, shown | about | {"test": rows[0].test, "experiment": rows[0].experiment}


def _by_target(outcomes: pd.DataFrame, place: str, more: list[str]) -> pd.DataFrame:
    """The means are over the rules."""
    return (
        outcomes.assign(catcher=outcomes["rule"].where(outcomes["hit"] > 0))
        .groupby([*COLUMNS, place, "follower"], dropna=False)
        .agg(
            rules=("rule", "size"),
            caught_by=("catcher", "count"),
            caught_by_rules=("catcher", lambda names: " ".join(names.dropna())),
            **{f"mean_{name}": (name, "mean") for name in _MEANS},
            **{name: (name, "first") for name in ("near_km", *more, "quick", "catalog")},
        )
        .round(4)
        .reset_index()
    )


def _as_text(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(time=table["time"].dt.strftime(_TIME))


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return list(table.astype(object).where(table.notna(), None).to_dict("records"))
