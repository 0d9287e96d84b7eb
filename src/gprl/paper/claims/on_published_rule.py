"""The claims on the index, and on the published rule's test in July 2019."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gprl.paper.claims.claim import RADII_KM, Claim, alarm_cells_text, radius_suffix, radius_words
from gprl.paper.claims.questions import Question
from gprl.paper.field_facts import FieldFacts, LayerFacts
from gprl.paper.setup import DEEP_KM, NORTH, SHALLOW_KM, SOUTH
from gprl.prediction.summary import PredictionSummary, ScoreValues
from gprl.rule.files import PUBLISHED
from gprl.studies.experiments import FrameTest, find_test

_MIDDLE_INDEX = 0.5
CLEARLY_WORSE = 0.05  # a rise in cost: as much as any number of false alarms can add


def published_rule_claims(tests: Sequence[FrameTest], fields: FieldFacts) -> Iterator[Claim]:
    south, north = (find_test(tests, PUBLISHED, frame.name) for frame in (SOUTH, NORTH))
    assert south and north
    claims = [*_index_claims(fields), *_peak_claims(fields, north.summary)]
    for test in (south, north):
        claims += [_vorticity_claim(fields, test), _power_claim(test)]
    return (replace(claim, departures=north.departures) for claim in claims)


def _index_claims(fields: FieldFacts) -> Iterator[Claim]:
    peak, ratio = fields.active_peak, fields.active_peak / fields.quiet_peak
    yield Claim(
        "S5_ratio",
        Question.FIELDS,
        "Fig. S5: the active frame's peak is five times the quiet frame's",
        "5",
        f"{ratio:.2f}",
        "none: we chose a catalog of all magnitudes because it gives this ratio",
        4 <= ratio <= 6,
        is_calibration=True,
    )
    yield Claim(
        "S4_scale",
        Question.FIELDS,
        "Fig. S4: the raw index is of order 1e-5",
        "1e-5",
        f"a peak of {peak:.1e}",
        "the peak's nearest power of ten is 1e-5",
        round(math.log10(peak)) == -5,
    )
    low, high = fields.index_range
    yield Claim(
        "index_in_unit_range",
        Question.FIELDS,
        "The normalised index lies in [0, 1]",
        "0 to 1",
        f"{low:z.3f} to {high:.3f} in July 2019; {fields.normalised_peak:.2f} in Fig. S4",
        "in every cell of both boxes, for each (L, T), and of Fig. S4",
        low >= 0 and max(high, fields.normalised_peak) <= 1,
    )
    km, months = fields.first_pair
    yield Claim(
        "first_link_dominates",
        Question.FIELDS,
        f"Fig. S9: the link of ({km:g} km, {months:g} months) carries the energy at low and "
        "middle index",
        "most of it",
        f"{fields.first_share:.1%} of it, but no index passes {high:.2g}, which is too small "
        "for the other three to act"
        if high < _MIDDLE_INDEX
        else f"{fields.first_share:.1%}",
        "over half of the energy summed over the July 2019 boxes; undecided if no index reaches "
        f"{_MIDDLE_INDEX}, as the other three links are then too small to act",
        None if fields.first_share > 0.5 and high < _MIDDLE_INDEX else fields.first_share > 0.5,
    )


def _peak_claims(fields: FieldFacts, north: PredictionSummary) -> Iterator[Claim]:
    shallow, deep = fields.layers[SHALLOW_KM], fields.layers[DEEP_KM]
    yield Claim(
        "fig3_observed",
        Question.PEAKS,
        "Fig. 3A: two peaks were observed at 2.5 km",
        "2 peaks",
        _magnitudes(shallow.observed_peaks),
        "exactly two patches of cells reach M3.0",
        len(shallow.observed_peaks) == 2,
    )
    yield from _predicted_claims("fig3", "Fig. 3B", shallow, 2)
    largest = max(deep.observed_peaks, default=0)
    yield Claim(
        "fig4_observed",
        Question.PEAKS,
        "Fig. 4A: the peak observed at 12.5 km is an M4.31",
        "M4.31",
        _magnitudes(deep.observed_peaks[:1]),
        "the layer's largest event is within 0.05 of it",
        abs(largest - 4.31) <= 0.05,
        needs_small_events=False,
    )
    top = north["matches"][:1]
    yield Claim(
        "fig4_overall_peak",
        Question.PEAKS,
        "That M4.31 is the overall peak of the test box",
        "M4.31",
        "; ".join(f"M{cell['observed']:.2f}, in the layer at {cell['depth']:g} km" for cell in top)
        or "none",
        "the box's largest event is within 0.05 of it",
        any(abs(cell["observed"] - 4.31) <= 0.05 for cell in top),
        needs_small_events=False,
    )
    yield from _predicted_claims("fig4", "Fig. 4B", deep, 1)


def _predicted_claims(name: str, figure: str, layer: LayerFacts, peaks: int) -> Iterator[Claim]:
    words, noun = ("two peaks", "peaks") if peaks == 2 else ("one peak", "peak")
    yield Claim(
        f"{name}_predicted_peaks",
        Question.PEAKS,
        f"{figure}: the published rule predicts {words} in this layer",
        str(peaks),
        f"{layer.alarm_patches} {'patch' if layer.alarm_patches == 1 else 'patches'}, with "
        f"{alarm_cells_text(layer.alarm_cells)}",
        "the number of separate patches of alarm cells is the same",
        layer.alarm_patches == peaks,
    )
    distances = layer.peak_km_to_alarm[:peaks]
    pairs = zip(distances, layer.observed_peaks, strict=False)
    ours = "; ".join(f"{km:.0f} km from the M{magnitude:.2f}" for km, magnitude in pairs)
    for km in RADII_KM:
        yield Claim(
            f"{name}_predicted_near{radius_suffix(km)}",
            Question.PEAKS,
            f"{figure}: the prediction lies near the observed {noun}, within {radius_words(km)}",
            "near",
            ours or "no alarm, or no peak",
            f"an alarm in the layer within {km} km of each",
            len(distances) == peaks and max(distances) <= km,
            chance=layer.chance.get(km),
        )


def _vorticity_claim(fields: FieldFacts, test: FrameTest) -> Claim:
    summary, region = test.summary, test.region
    own = "as we compute it" if summary["shape"]["vorticity"] == "paper" else "as set here"
    results: dict[str, ScoreValues] = {own: summary, "exact": summary["exact_vorticity"]}
    if region == SOUTH.region:
        results["steps in radians"] = fields.in_radians
    ours = (
        f"{name}: {alarm_cells_text(each['alarm_cells'])}, cost {each['cost']:.3f}"
        for name, each in results.items()
    )
    return Claim(
        f"exact_vorticity_{region}",
        Question.FACTORS,
        f"The published rule's vorticity is a physical quantity: its alarms in the {region} box "
        "do not rest on the numerics of the curl",
        "a slow rotation of the energy's flow",
        "; ".join(ours),
        "with the exact curl, which is zero, at least half as many cells are under alarm",
        results["exact"]["alarm_cells"] >= max(1, summary["alarm_cells"] / 2),
    )


def _power_claim(test: FrameTest) -> Claim:
    own, without, region = test.summary, test.summary["without_power"], test.region
    return Claim(
        f"power_{region}",
        Question.FACTORS,
        f"The power is one of the published rule's three quantities, and helps in the {region} box",
        "the best rule holds it",
        f"with it: {alarm_cells_text(own['alarm_cells'])}, cost {own['cost']:.3f}; with the power "
        f"at zero: {alarm_cells_text(without['alarm_cells'])}, cost {without['cost']:.3f}",
        f"the cost rises by {CLEARLY_WORSE} or more without it",
        without["cost"] - own["cost"] >= CLEARLY_WORSE,
    )


def _magnitudes(peaks: list[float]) -> str:
    return ", ".join(f"M{magnitude:.2f}" for magnitude in peaks) or "none"
