"""world_earthquakes.csv: the world test with a row for each earthquake, for a reader to check."""

from collections.abc import Iterable

import pandas as pd

from gprl.catalog.model import COLUMNS
from gprl.judging.rivals import RIVALS
from gprl.studies.evidence.design import WORLD

_MEANS = ["area_share", *RIVALS, "predicted_mag"]
_ABOUT = ["near_km", "stored_rules", "quick", "catalog"]


def earthquake_table(cases: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """From the outcomes of the main set of rules. Its means are over those rules."""
    if not (of_world := [case for case in cases if case["experiment"].iloc[0] == WORLD]):
        return pd.DataFrame(columns=COLUMNS)
    outcomes = pd.concat(of_world, ignore_index=True).query("variant == ''")
    catchers = outcomes["rule"].where(outcomes["hit"] > 0)
    table = (
        outcomes.assign(catcher=catchers)
        .groupby([*COLUMNS, "tile", "follower"])
        .agg(
            rules=("rule", "size"),
            caught_by=("catcher", "count"),
            caught_by_rules=("catcher", lambda names: " ".join(names.dropna())),
            **{f"mean_{name}": (name, "mean") for name in _MEANS},
            **{name: (name, "first") for name in _ABOUT},
        )
        .round(4)
        .reset_index()
    )
    return table.assign(time=table["time"].dt.strftime("%Y-%m-%dT%H:%M:%SZ"))
