"""The config.yaml that `gprl init --catalog` writes: each choice, with its reason."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import yaml

from gprl.catalog.world import DEEPEST_KM
from gprl.core.months import month_label
from gprl.studies.own_design import (
    HELD_SHARE,
    MOST_CELLS,
    SEEDS,
    TRAINING_MONTHS,
    WANTED_TARGETS,
    StudyDesign,
)


def study_config(
    design: StudyDesign,
    region: str,
    source: Sequence[str],
    reading: Mapping[str, Any],
    given_edges: int,
) -> str:
    """`given_edges` says how many of the box's six numbers are the user's."""
    box = f"The box spans {HELD_SHARE:.0%} of the epicentres each way, in whole degrees"
    depths = (
        f"The depths span {HELD_SHARE:.0%} of the events, but end by {DEEPEST_KM} km, as ours do"
    )
    box = "The longitudes and latitudes are yours, in whole cells" if given_edges else box
    depths = "The depths are yours too" if given_edges == 6 else depths
    unsized = (
        f"\n  # {design.events_unsized:,} more are of M0 or less, which the method does not use."
    )
    unsized *= design.events_unsized > 0
    name = region if yaml.safe_load(region) == region else _quoted(region)  # such as 2023, or no
    options = f"catalog_options: {_quoted(reading)}\n" if reading else ""
    return f"""\
# A study of your region. These settings follow from fixed rules, and from no score.
# If you change one after you have seen a result, the test is no longer fair.
catalog: {_quoted(source[0] if len(source) == 1 else source)}
{options}
regions:
  # {box}.
  # {depths}.
  # It holds {design.events:,} events; {design.events_below:,} lie below it.{unsized}
  {name}: {_numbers(design.grid.box.edges)} # W E S N in degrees, then top and bottom in km

index:
  # The finest cell, from 0.1 degrees by 10 km up, that gives at most {MOST_CELLS:,} cells.
  step: {_numbers(design.grid.step)}
  # The months that a prediction reads: the paper's 119, or a third of a shorter catalog.
  history_epochs: {design.history_epochs}
  # This scales the smoothed maps. It is 200 for a box that is complete from under M2, and 2
  # for M3.5 or more. In all the months used, this box is
  # complete from about M{design.completeness:.1f}.
  events_per_epoch: {design.events_per_epoch:g}

cost:
  # Earthquakes above this magnitude are to be predicted. It is the highest of 6.8, 6.5, 6, 5.5 and
  # so on that leaves {WANTED_TARGETS} or more to test on, but never one below completeness.
  # This one leaves {design.targets:,} after the last training month.
  threshold: {design.threshold:g}

evidence:
  regions: [{name}]
  # The first {TRAINING_MONTHS} months with a whole history and an earthquake above the threshold,
  # in the catalog's last 36 years. A rule is trained on one; all are tested after the last.
  training_months:
    {name}: [{", ".join(map(month_label, design.training_months))}]
  # The search is random, and one rule may be lucky. So each month trains {SEEDS}.
  default: {{ seeds: {SEEDS} }}
  # These choices saw no month from this one on. Such months are reported apart, as a blind test.
  blind_from: {month_label(design.blind_from)}
"""


def _numbers(values: Sequence[float]) -> str:
    return f"[{', '.join(f'{value:.10g}' for value in values)}]"


def _quoted(value: Any) -> str:
    """JSON is YAML too, and keeps any name text."""
    return json.dumps(value, ensure_ascii=False)
