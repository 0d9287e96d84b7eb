"""A claim with its verdict, and the wording that several claims share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gprl.catalog.info import CatalogInfo
from gprl.core.verdicts import Verdict
from gprl.core.words import counted
from gprl.judging.settings import NEAR_KM, PAPER_NEAR_KM
from gprl.paper.claims.questions import Question

RADII_KM = (NEAR_KM, PAPER_NEAR_KM)  # a claim that something is near is judged at both


@dataclass(frozen=True)
class Claim:
    """Something that the paper says, and what we measure. `holds` is None for a tie.

    `needs_small_events` marks a claim about the paper's own input, which has all magnitudes.
    `departures` are the settings of this run that are not the paper's. A claim over seeds has
    `seeds`: in how many it holds, of how many. It holds if it does in most of them.
    """

    id: str
    question: Question
    claim: str
    paper: str
    ours: str
    criterion: str
    holds: bool | None
    needs_small_events: bool = True
    quick: bool = False
    is_calibration: bool = False
    nothing_to_predict: bool = False
    departures: Mapping[str, Any] = field(default_factory=dict)
    seeds: tuple[int, int] | None = None
    chance: float | None = None  # the share of past earthquakes that lie so near an alarm
    stored_for: CatalogInfo | None = None  # the catalog of a result that is not from this run

    def verdict(self, catalog: CatalogInfo) -> Verdict:
        """`catalog` is the run's."""
        if self.is_calibration:
            return Verdict.CALIBRATION
        if self.nothing_to_predict:
            return Verdict.NOTHING_TO_PREDICT
        if self.needs_small_events and (self.stored_for or catalog).thin:
            return Verdict.THIN_CATALOG
        # Another search or size still tests the paper's rule; another index, shape or cost not.
        if any(not key.startswith("training.") for key in self.departures):
            return Verdict.OTHER_SETTINGS
        if self.quick:
            return Verdict.QUICK_RUN
        if self.holds is None:
            return Verdict.UNDECIDED
        return Verdict.HOLDS if self.holds else Verdict.DIFFERS


def alarm_cells_text(count: int) -> str:
    return counted(count, "alarm cell")


def radius_suffix(km: float) -> str:
    """What ends the id of a claim that is judged at this radius."""
    return "" if km == NEAR_KM else f"_{km:g}km"


def radius_words(km: float) -> str:
    return f"{'our' if km == NEAR_KM else 'its own'} {km:g} km"
