"""The study of a user's region: what was tested, and a methods paragraph."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gprl.core.version import __version__
from gprl.core.words import listed
from gprl.index.settings import AUTO
from gprl.judging.settings import SAME_SEQUENCE_KM
from gprl.studies.rule_table import RuleRow

_SEARCHES = {"paper": "the paper's genetic algorithm", "ranked": "gprl's ranked genetic search"}


def what_was_tested(row: Mapping[str, Any]) -> str:
    """`row` is any of a test's rows of evidence.csv."""
    months = listed(row["training_months"].split(), "or")
    rules = "1 rule," if row["rules"] == 1 else f"{row['rules']} rules, each"
    return (
        f"The test has {rules} trained on one month ({months}) and "
        f"tested from {row['first_month']} to "
        f"{row['last_month']}. An earthquake above M{row['threshold']:g} is caught if an alarm of "
        f"its month lies within {row['near_km']:g} km of its epicentre."
    )


def methods_paragraph(rows: pd.DataFrame, first: RuleRow, catalog: Mapping[str, Any]) -> str:
    """`rows` are the region's own, `first` is its first rule, and `catalog` the run's summary."""
    row, frame, training = rows.iloc[0], first.first_frame, first.setup.training
    box, index, own = frame.grid.box, frame.settings, catalog["regions"][frame.region]
    scale = index.events_per_epoch
    scale = "by the completeness" if scale == AUTO else f"{scale:g}"
    return (
        "We tested the Glass-Box Physics Rule Learner (I. H. Cho, arXiv 2107.12915) as rebuilt in "
        f"gprl {__version__}, on the catalog {catalog['name']}. "
        f"The region spans longitudes {box.west:g} to {box.east:g}, "
        f"latitudes {box.south:g} to {box.north:g} and depths of {box.top:g} to {box.bottom:g} km, "
        f"in cells of {index.step[0]:g} by {index.step[1]:g} degrees by {index.step[2]:g} km. "
        f"From {own['period']} it holds {own['events']:,} earthquakes, and is complete from about "
        f"M{own['completeness']:.1f}. A "
        f"rule predicts each cell's largest magnitude in a month from the {index.history_epochs} "
        f"months before (events_per_epoch {scale}; factors "
        f"{listed(first.setup.shape.factors)}). Rules were found by {_SEARCHES[training.search]}, "
        f"with a population of {training.population:,}, {training.generations} generations, seeds "
        f"counted from {training.seed}, and a penalty of {training.alarm_penalty:g} on alarms, "
        f"which the paper does not have. {what_was_tested(row)} Of earthquakes within "
        f"{SAME_SEQUENCE_KM} km in one month only the largest counts, which leaves "
        f"{row['targets']:,}. Hits were averaged over the rules. We asked whether the rules know "
        "where earthquakes strike, against a random zone of the same area; whether they know when, "
        "against their own zones of 12 to 23 months before, scaled to their present area; and "
        "whether they also beat those on the earthquakes outside the Gardner-Knopoff distance of "
        "any sizeable one of the year before. A map of recent earthquakes with the same area "
        "served as a yardstick. The 95% intervals are Student's t over sequences or periods of "
        "time, whichever is wider, and include the variance between "
        f"rules.{' This was a quick trial: do not quote it.' * first.setup.quick}"
    )
