"""What the fair tests hold fixed. The config's `evidence` block has only their sizes."""

EXPERIMENTS = WORLD, LARGE_EVENTS, PLANTED, INFORMATION, PUBLISHED_RULE = (
    "world",  # its design is in studies/world
    "large_events",
    "planted",
    "information",
    "published",
)
# The protocol of `large_events` in the user's regions, which are never pooled with ours.
OWN_REGIONS = "own_regions"
VARIANTS = "variants"  # the same again, with each of the user's changes
SMALL_EVENTS = "small_events"  # it needs a catalog of all magnitudes: see small_events.py
ALL_REGIONS = "all"
DEFAULT, EXTENDED = "default", "extended"  # the sizes for `make`, and for `make evidence`

# The values of the column `variant`. It is empty for an experiment's main rows.
# In `world`. `own_regions` has ONE_RULE too.
ONE_RULE, RANKED_SEARCH, PLANTED_FORESHOCKS = "one rule", "ranked search", "planted foreshocks"
BLIND = "blind"  # in both: the months that came after the test was set up
PAPER_SEARCH = "paper's search"  # in `large_events`
TOGETHER, LEAK, NOISE = "all three", "planted leak", "noise"  # in `information`, with each quantity
AFTER_TRAINING, EVERY_MONTH = "after its training month", "every month, with hindsight"

# The catalogs start at M3.5, and the grid is coarser in depth than the paper's, to reach 70 km.
INDEX = {"step": [0.1, 0.1, 10], "events_per_epoch": 2}

# `information` fits from the first month with a whole history, and tests on the later months.
FIRST_FITTED_MONTH, FIRST_TESTED_MONTH, LAST_TESTED_MONTH = "1990-01", "2010-01", "2025-10"

# `planted` has the box and the month of the paper's large-event test, on the bundled catalog. A
# lower threshold gives enough targets, and two layers of cells keep the many plantings cheap.
PLANTED_REGION, PLANTED_MONTH, PLANTED_THRESHOLD = "california", "1992-04", 6.2
PLANTED_INDEX = {"step": [0.1, 0.1, 12.5]}
