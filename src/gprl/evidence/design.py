"""What the four experiments hold fixed. The config's `evidence` block has only their sizes."""

from dataclasses import dataclass
from typing import Any

from gprl.evaluation.rule_table import Row
from gprl.paper.setup import LARGE_1992, LARGE_EVENT_THRESHOLD
from gprl.skill.development_regions import DEEPEST_KM, REGIONS

EXPERIMENTS = LARGE_EVENTS, PLANTED, INFORMATION, PUBLISHED_RULE = (
    "large_events",
    "planted",
    "information",
    "published",
)
ALL_REGIONS = "all"
EVIDENCE_KEYS = ["experiment", "region", "setting", "rival"]  # they name a row of evidence.csv
# The words of the column `setting`, in `large_events`, `information` and `published`.
PAPER_SEARCH = "paper's search"
TOGETHER, LEAK, NOISE = "all three", "planted leak", "noise"
AFTER_TRAINING, EVERY_MONTH = "after its training month", "every month, with hindsight"

# The catalogs start at M3.5, and the grid is coarser in depth than the paper's, to reach 70 km.
INDEX = {"step": [0.1, 0.1, 10], "events_per_epoch": 2}
LARGE_EVENT_COST = {"threshold": LARGE_EVENT_THRESHOLD}
# California's networks put some events above sea level, the 1992 Landers earthquake among them.
BOXES = {
    name: [*settings.box, -10 if name == "california" else 0, DEEPEST_KM]
    for name, settings in REGIONS.items()
}
# Each region's first four months with a target, from 1990, when ten years of history exist.
TRAINING_MONTHS = {
    "california": ["1992-04", "1992-06", "1999-10", "2010-04"],
    "japan": ["1992-07", "1993-07", "1994-12", "1995-01"],
    "chile": ["1995-07", "1997-10", "1998-01", "2007-11"],
    "alaska": ["1991-05", "1992-08", "1993-05", "1999-12"],
    "greece": ["2008-02", "2014-05", "2020-10"],
    "mexico": ["1993-09", "1995-09", "1995-10", "1996-02"],
    "philippines": ["1990-06", "1990-07", "1991-02", "1992-05"],
}

# The box and the month are those of the paper's large-event test, on the bundled catalog. A lower
# threshold gives enough targets, and two layers of cells keep the many plantings cheap.
PLANTED_REGION, PLANTED_MONTH, PLANTED_THRESHOLD = "california", "1992-04", 6.2
PLANTED_BOX, PLANTED_INDEX = LARGE_1992.box.edges, {"step": [0.1, 0.1, 12.5]}
# A precursor counts as found if the alarms beat both. `recent` sees the planted events too.
FOUND_AGAINST = ("long_term", "shifted")


@dataclass(frozen=True)
class Case:
    """One job's share of an experiment: the rows of the table of rules that have one catalog.

    In `planted`, `strength` is the mean number of events in a precursor, and `planting` the seed.
    """

    experiment: str
    region: str
    rows: tuple[Row, ...]
    strength: float = 0
    planting: int = 0

    @property
    def uses_own_catalog(self) -> bool:
        """Whether it runs on the run's catalog. The others bring a bundled region's."""
        return self.experiment == PUBLISHED_RULE

    def describe(self) -> dict[str, Any]:
        return {**vars(self), "rows": [row.describe() for row in self.rows]}

    @classmethod
    def from_description(cls, about: dict[str, Any]) -> "Case":
        return cls(**{**about, "rows": tuple(map(Row.from_description, about["rows"]))})
