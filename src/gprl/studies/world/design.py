"""What the world test holds fixed. No config changes it, as the package stores its rules."""

from gprl.catalog.world import DEEPEST_KM
from gprl.core.grid import Box
from gprl.studies.evidence.design import PLANTED_FORESHOCKS, RANKED_SEARCH

# The globe is cut into tiles, and each is a box of its own. One takes part if it had enough
# earthquakes of this magnitude or more before the first training month.
TILE_DEGREES, COUNTED_MAGNITUDE = 10, 4.5
LEAST_TO_TEST, LEAST_TO_TRAIN = 20, 100
FIRST_TRAINING_MONTH, FIRST_TESTED_MONTH = "1990-01", "1992-01"
GLOBE = Box(-180, 180, -90, 90, 0, DEEPEST_KM)

THRESHOLD = 6.8  # the paper's, for large earthquakes
ALARM_PENALTY = 0.1  # ours

# A tile with enough earthquakes, and a large one in 1990 or 1991, trains on the first such month.
# `tiles.training_months` finds these in the catalog. They stand here so that a dry run reads none.
TRAINING_MONTHS = {
    "N50W170": "1991-05",
    "N40W130": "1991-07",
    "N00W090": "1990-03",
    "S10W080": "1991-04",
    "N00W080": "1991-11",
    "S60W030": "1991-12",
    "N30E040": "1990-06",
    "N20E090": "1991-01",
    "S10E120": "1991-07",
    "N00E120": "1990-04",
    "N10E120": "1990-06",
    "N10E140": "1990-04",
    "S10E150": "1991-02",
    "N40E150": "1991-12",
    "S20E160": "1990-02",
    "N50E160": "1990-11",
    "S30E170": "1990-03",
}

# The rival `shifted` gets a sample of the earlier months: every sixth, from the test's first.
# benchmarks/world_sample.py sets that beside all of them.
SAMPLE_STEP = 6

# The sets of rules, each with a rule for every training month. The package stores a copy of the
# first, and `make` scores that copy as the set STORED.
PAPER, RANKED, PLANTED, STORED = "paper", "ranked", "planted", "stored"
SETS = {  # each set's search, and its `variant` in evidence.csv
    PAPER: ("paper", ""),
    RANKED: ("ranked", RANKED_SEARCH),
    PLANTED: ("ranked", PLANTED_FORESHOCKS),
}

# The set PLANTED has its own catalog, with this mean number of made-up foreshocks to each target.
PLANTED_CATALOG, FORESHOCKS, FORESHOCK_MAGNITUDE = "world_planted", 3, 4.5

PARTS = 4  # a set is scored in this many jobs, each on its share of the tiles


def tile_name(box: Box) -> str:
    """By its south-west corner, as in N30E140."""
    north, east = "SN"[box.south >= 0], "WE"[box.west >= 0]
    return f"{north}{abs(box.south):02.0f}{east}{abs(box.west):03.0f}"


def tile_box(name: str) -> Box:
    south = int(name[1:3]) * (1 if name[0] == "N" else -1)
    west = int(name[4:]) * (1 if name[3] == "E" else -1)
    return tile_at(west, south)


def tile_at(west: float, south: float) -> Box:
    return Box.parse([west, west + TILE_DEGREES, south, south + TILE_DEGREES, 0, DEEPEST_KM])
