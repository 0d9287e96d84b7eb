"""Do small earthquakes help? The design, which was fixed before any of its rules was scored.

The box, threshold and months are those that `gprl init` chooses for the all-magnitude catalog. The
same months and seeds train rules on each cut of it. All meet the same targets, and the same rivals,
which know the whole catalog. The answer is the difference of `studies/variants.py` between the
rules on all magnitudes and those on the thinnest cut.
"""

from gprl.catalog.completeness import suitable_events_per_epoch

REGION, BOX = "western_us", [-125, -114, 32, 45, -10, 30]
THRESHOLD = 5
TRAINING_MONTHS, SEEDS = ["1990-01", "1990-02", "1990-04", "1990-10"], 5
TRAINING = {"search": "ranked", "alarm_penalty": 0.1}

# Each `variant` of evidence.csv, with the smallest magnitude that its rules read.
FULL, THINNEST = "all magnitudes", "from M3.5"
CUTS = {FULL: None, "from M2.5": 2.5, THINNEST: 3.5}


def index_for(smallest: float | None) -> dict[str, object]:
    scale = suitable_events_per_epoch(smallest or 0)
    return {"step": [0.1, 0.1, 10], "smallest_magnitude": smallest, "events_per_epoch": scale}


def against_the_thinnest(cut: str) -> str:
    """The `variant` of the row of evidence.csv that has the difference."""
    return f"{cut}, against {THINNEST.removeprefix('from ')}"
