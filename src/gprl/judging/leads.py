"""From outcomes to the lead over each rival, and its verdict."""

from collections.abc import Mapping
from typing import TypedDict

import numpy as np
import pandas as pd

from gprl.catalog.model import event_epochs
from gprl.core.resampling import detectable_lead
from gprl.core.verdicts import LEAST_TARGETS, Verdict, verdict_on_lead
from gprl.judging.interval import lead_interval
from gprl.judging.rivals import RANDOM, RIVALS
from gprl.judging.targets import ONE_TARGET, sequences_of


class Lead(TypedDict):
    """The alarms against one rival, on the `targets` that it meets. With none, there is no lead."""

    targets: int
    sequences: int  # that those form
    alarm_hits: float
    hits: float  # the rival's
    lead: float | None  # per target
    lead_low: float | None
    lead_high: float | None
    detectable_lead: float | None  # None if no lead could get a verdict
    verdict: str  # a Verdict's value


class Leads(TypedDict):
    targets: int
    hits: float
    rivals: dict[str, Lead]
    random: Lead


def with_sequences(outcomes: pd.DataFrame) -> pd.DataFrame:
    """The rows that have a target, with the numbers of their `target` and its `sequence`."""
    outcomes = outcomes.dropna(subset="time").reset_index(drop=True)
    # Pooled with a region that has no target, the column has lost its type.
    outcomes["time"] = pd.to_datetime(outcomes["time"], utc=True)
    target = outcomes.groupby(ONE_TARGET).ngroup().to_numpy(int)  # they rise with time
    sequences = sequences_of(outcomes.iloc[np.unique(target, return_index=True)[1]])
    return outcomes.assign(target=target, sequence=sequences[target])


def leads_in(outcomes: pd.DataFrame, other_rivals: Mapping[str, str] = {}) -> Leads:
    """The hits, and the lead over each rival, from outcomes at one radius `with_sequences`.

    `other_rivals` gives the column of each rival that the user added. Outcomes that name no `rule`
    are those of one forecaster.
    """
    _, firsts, target = np.unique(outcomes["target"], return_index=True, return_inverse=True)
    rule = pd.factorize(outcomes["rule"])[0] if "rule" in outcomes else np.zeros_like(target)

    def by_rule_and_target(column: str) -> np.ndarray:
        values = np.full((rule.max(initial=0) + 1, len(firsts)), np.nan)
        values[rule, target] = outcomes[column].to_numpy(float)
        return values

    hits = by_rule_and_target("hit")
    sequences, epochs = outcomes["sequence"].to_numpy()[firsts], event_epochs(outcomes)[firsts]
    columns = {name: name for name in RIVALS} | {**other_rivals, RANDOM: RANDOM}
    leads = {
        name: lead_over(hits, by_rule_and_target(column), sequences, epochs)
        for name, column in columns.items()
    }
    floor = leads.pop(RANDOM)
    return {"targets": len(firsts), "hits": _total(hits), "rivals": leads, "random": floor}


def lead_over(
    hits: np.ndarray, rival: np.ndarray, sequences: np.ndarray, epochs: np.ndarray
) -> Lead:
    """From the `hits` of the alarms and those of a `rival`, as [rule, target].

    NaN marks a target that was not tried. The rules on one target are averaged first.
    """
    is_met = ~np.isnan(rival).all(axis=0)
    hits, rival = np.where(np.isnan(rival), np.nan, hits)[:, is_met], rival[:, is_met]
    found = Lead(
        targets=int(is_met.sum()),
        sequences=len(np.unique(sequences[is_met])),
        alarm_hits=_total(hits),
        hits=_total(rival),
        lead=None,
        lead_low=None,
        lead_high=None,
        detectable_lead=None,
        verdict=Verdict.UNDECIDED.value,
    )
    if is_met.any():
        lead, half_width = lead_interval(hits - rival, sequences[is_met], epochs[is_met])
        low, high = (
            rounded(max(lead - half_width, min(lead, -1))),
            rounded(min(lead + half_width, 1)),
        )
        found["lead"], found["lead_low"], found["lead_high"] = rounded(lead), low, high
        if found["sequences"] >= LEAST_TARGETS:
            found["detectable_lead"] = rounded(detectable_lead(-half_width, half_width))
        found["verdict"] = verdict_on_lead(low, high, found["sequences"]).value
    return found


def rounded(number: float) -> float:
    return round(float(number), 4) + 0.0  # adding zero turns -0.0 into 0.0


def _total(hits: np.ndarray) -> float:
    return rounded(np.nanmean(hits, axis=0).sum())
