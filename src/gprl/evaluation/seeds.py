"""The query for an experiment's further seeds."""

from collections import defaultdict
from typing import Any

import pandas as pd


def seed_results(scores: pd.DataFrame) -> dict[str, list[dict[str, Any]]]:
    """By `experiment/frame`, what the claims read of each seed, shaped as a summary is."""
    results = defaultdict(list)
    for row in scores.query("study == 'seeds' and role != 'control'").to_dict("records"):
        alarm = {"km": row["distance_km"], "predicted": row["nearest_predicted"]}
        match = {
            "observed": row["largest_observed"],
            "alarm": alarm if row["alarm_cells"] else None,
        }
        kept = {key: row[key] for key in ("seed", "search", "cost", "alarm_cells")}
        matches = [match] if row["observed_cells"] else []
        results[f"{row['experiment']}/{row['frame']}"].append({**kept, "matches": matches})
    return results
