"""The paper's main claims as sentences that need no other knowledge, sorted by their verdicts."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gprl.core.verdicts import Verdict

_1992, _2010 = (f"fig5_large_event_penalty_{month}" for month in ("1992-04", "2010-04"))
# By the claim's id: what to say if it holds, and if it differs.
_SENTENCES = {
    "S4_scale": (
        "Our smoothed maps of past earthquakes have the scale that the paper shows.",
        "Our smoothed maps of past earthquakes have another scale than the paper shows.",
    ),
    "fig4_predicted_near_200km": (
        "In the northern test, the published rule alarms within 200 km of an M4.31 earthquake.",
        "In the northern test, the published rule misses an M4.31 earthquake by over 200 km.",
    ),
    f"{_1992}_seeds": (
        "The learner can fit the 1992 Cape Mendocino earthquake, with a narrow zone of alarms.",
        "Most trainings do not fit the 1992 Cape Mendocino earthquake with a narrow zone.",
    ),
    f"{_2010}_200km_place_seeds": (
        "Most rules trained on 1992 alarm within 200 km of the 2010 El Mayor-Cucapah earthquake.",
        "Most rules trained on 1992 have no alarm near the 2010 El Mayor-Cucapah earthquake.",
    ),
    f"{_2010}_200km_seeds": (
        "Most of those rules also come nearer that earthquake's magnitude than a constant guess.",
        "Most rules come no nearer the 2010 earthquake's magnitude than a constant guess does.",
    ),
    "sum_beats_product": (
        "Adding the four smoothed maps, as it advises, fits better than multiplying them.",
        "Multiplying the smoothed maps fits better than adding them.",
    ),
    "fig3_predicted_peaks": (
        "The published rule gives two patches of shallow alarms, as the paper says.",
        "The paper reports two patches of shallow alarms in the north; we get another number.",
    ),
    "thirty_days_before": (
        "The 2010 prediction comes 30 days ahead.",
        "The 2010 prediction does not come 30 days ahead: its data run to the end of March, and "
        "the earthquake came early in April.",
    ),
    "power_south": (
        "The power, which is the energy's rate of change, helps the published rule.",
        "The published rule does about as well without the power, the energy's rate of change.",
    ),
    "exact_vorticity_south": (
        "The published rule's alarms survive an exact calculation of the vorticity.",
        "The vorticity is the curl of a gradient, so its exact value is zero. The published rule's "
        "alarms rest on the error of a numerical approximation.",
    ),
    "best_vorticity": (
        "The paper's component of the vorticity fits best.",
        "The paper uses one of the vorticity's components, but another fits better.",
    ),
    "two_ranges": (
        "Smoothing at two ranges fits better than at one or at three.",
        "Smoothing at one range, or at three, fits better than at the paper's two.",
    ),
    "cost_ranks_forecasts": (
        "The paper's score prefers a near miss to an alarm on the whole map.",
        "The paper's score can prefer an alarm on the whole map to a nearly perfect forecast.",
    ),
}
# These are about a hit alone, so each is followed by the chance of one.
_ON_A_HIT = {"fig4_predicted_near_200km": "", f"{_2010}_200km_place_seeds": " on average"}


def plain_claims(claims: Mapping[str, Mapping[str, Any]], verdict: Verdict) -> dict[str, str]:
    """By id, the sentences of those rows of claims.csv that have this verdict, HOLDS or DIFFERS."""
    sentences = {}
    for name, (if_it_holds, if_it_differs) in _SENTENCES.items():
        if name in claims and claims[name]["verdict"] == verdict:
            sentences[name] = if_it_holds if verdict == Verdict.HOLDS else if_it_differs
            if name in _ON_A_HIT and pd.notna(chance := claims[name]["chance"]):
                sentences[name] += (
                    f" The chance of such a hit is {chance:.0%}{_ON_A_HIT[name]}, for an "
                    "earthquake that falls where earlier ones did."
                )
    return sentences
