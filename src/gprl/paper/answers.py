"""The five questions that a reader brings, each answered in a sentence or two from a run."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from gprl.evaluation.claims import Facts, alarm_cells_text
from gprl.evaluation.questions import Question
from gprl.judging.settings import NEAR_KM, PAPER_NEAR_KM
from gprl.judging.words import conclusion, counted
from gprl.paper.cost_claim import COST_CLAIM, near_misses, prefers_everywhere
from gprl.paper.large_event_claims import (
    MAGNITUDE_TOLERANCE,
    RADII_KM,
    count_within,
    radius_suffix,
)
from gprl.paper.setup import DEEP_KM, LARGE_2010, LARGE_EVENT, NORTH, SHALLOW_KM, SOUTH
from gprl.rule.files import PUBLISHED

# The figures that could illustrate each question, the best first.
PICTURES = {
    Question.FIELDS: ["fig_S5_quiet_and_active"],
    Question.PEAKS: ["fig_4_feasibility_12p5km"],
    Question.LARGE_EVENT: ["extra_controls", "fig_5_large_events"],
    Question.FACTORS: ["extra_vorticity_settings"],
    Question.COST: ["extra_baselines"],
}


def answers(
    claims: pd.DataFrame,
    tests: Mapping[str, Facts],
    figure_facts: Mapping[str, Facts],
    controls: Mapping[str, Sequence[Facts]],
) -> list[dict[str, Any]]:
    """An answer is None where the run lacks its experiments.

    `too_thin` marks one that needs the small events which this catalog lacks. `controls` has each
    experiment's rows of evidence.csv.
    """
    verdicts = claims.set_index("id")["verdict"]
    found: dict[Question, tuple[Sequence[str], str]] = {
        Question.LARGE_EVENT: _large_event(tests, controls),
        Question.COST: _cost(tests),
    }
    if figure_facts:
        traced = figure_facts["published_rule"]
        found |= {
            Question.FIELDS: _fields(figure_facts["overview"], traced),
            Question.PEAKS: _peaks(traced),
            Question.FACTORS: _factors(tests),
        }
    rows = []
    for question in Question:
        deciding, text = found.get(question, ([], ""))
        opening = _opening(verdicts[list(deciding)])
        rows.append(
            {
                "question": question,
                "answer": f"{opening} {text}".strip() if text else None,
                "too_thin": "catalog" in opening,
            }
        )
    return rows


def _opening(by_claim: pd.Series) -> str:
    """The answer in a word, from the verdicts on its deciding claims; or why there is none."""
    verdicts = list(by_claim)
    if untested := [verdict for verdict in verdicts if verdict.startswith("cannot")]:
        return f"This {untested[0]}."
    if not verdicts:
        return ""
    if "power_south" in by_claim:
        power = "does" if by_claim["power_south"] == "holds" else "does not"
        needs_curl = by_claim["exact_vorticity_south"] == "differs"
        vorticity = "does, through the numerics of its curl" if needs_curl else "does not"
        return f"For the published rule, the power {power}; the vorticity {vorticity}."
    wide = by_claim.index.str.contains(radius_suffix(PAPER_NEAR_KM))
    ours, its = (_in_a_word(list(by_claim[part])) for part in (~wide, wide))
    if not wide.any() or ours == its:
        return f"{ours.capitalize()}."
    return f"Within the paper's own {PAPER_NEAR_KM} km, {its}; within our {NEAR_KM} km, {ours}."


def _in_a_word(verdicts: Sequence[str]) -> str:
    words = {"holds": "yes", "differs": "no", "undecided": "undecided"}
    return words[verdicts[0]] if len(set(verdicts)) == 1 else "in part"


def _fields(overview: Facts, traced: Facts) -> tuple[list[str], str]:
    return ["S4_scale", "index_in_unit_range", "first_link_dominates"], (
        f"Our index of past earthquakes peaks at {overview['active_peak']:.1e}, where the paper "
        f"shows about 1e-05. Its shortest ranges carry {traced['energy_shares'][0]:.0%} of the "
        "published rule's energy, where the paper says that they matter most at low values."
    )


def _peaks(traced: Facts) -> tuple[list[str], str]:
    parts = []
    for depth in (SHALLOW_KM, DEEP_KM):
        layer = traced[f"layer {depth}"]
        pairs = zip(layer["peak_km_to_alarm"], layer["observed_peaks"], strict=False)
        distances = " and ".join(
            f"{km:.0f} km from the M{m:.2f}" for km, m in list(pairs)[: 1 + (depth == SHALLOW_KM)]
        )
        parts.append(
            f"at {depth:g} km deep "
            + (f"its nearest alarm is {distances}" if distances else "it finds no peak")
        )
    text = "; ".join(parts)
    deciding = [f"fig{n}_predicted_near{radius_suffix(km)}" for n in (3, 4) for km in RADII_KM]
    return deciding, f"{text[0].upper()}{text[1:]}."


def _large_event(
    tests: Mapping[str, Facts], controls: Mapping[str, Sequence[Facts]]
) -> tuple[list[str], str]:
    """It rests on the rules with the penalty if there are any; the others alarm too widely."""
    names = [
        name for name in LARGE_EVENT if tests.get(f"{name}/{LARGE_2010.name}", {}).get("papers")
    ]
    if not names:
        return [], ""
    name = names[-1]
    test = tests[f"{name}/{LARGE_2010.name}"]
    rules = test.get("seeds") or [test]
    deciding = [f"fig5_{name}_2010-04{radius_suffix(km)}_seeds" for km in RADII_KM]
    text = (
        f"Of {counted(len(rules), 'rule')} trained with the {test['trained_on_cost']}, "
        f"{count_within(rules, PAPER_NEAR_KM)} put an alarm within {PAPER_NEAR_KM} km of the 2010 "
        f"El Mayor-Cucapah earthquake and {count_within(rules, NEAR_KM)} within {NEAR_KM} km; "
        f"{count_within(rules, PAPER_NEAR_KM, MAGNITUDE_TOLERANCE)} and "
        f"{count_within(rules, NEAR_KM, MAGNITUDE_TOLERANCE)} of them had about the right "
        "magnitude. One earthquake cannot show skill."
    )
    if rows := controls.get(name):
        later = conclusion(rows)
        text += (
            f" Over all later months, with {counted(rows[0]['targets'], 'large earthquake')}, "
            f"{later[0].lower()}{later[1:]}"
        )
    if len(rules) == 1:
        return [], f"No verdict rests on one rule. {text}"
    return deciding, text


def _factors(tests: Mapping[str, Facts]) -> tuple[list[str], str]:
    south, north = (tests[f"{PUBLISHED}/{frame.name}"] for frame in (SOUTH, NORTH))
    power, vorticity = "without_power", "exact_vorticity"
    return ["power_south", "exact_vorticity_south"], (
        f"In its training box the published rule costs {south['cost']:.2f}: "
        f"{south[power]['cost']:.2f} with the power at zero, and {south[vorticity]['cost']:.2f} "
        f"with the vorticity at its exact value, zero, which leaves "
        f"{south[vorticity]['alarm_cells']:,} of {alarm_cells_text(south)}. In the test box the "
        f"three costs are {north['cost']:.2f}, {north[power]['cost']:.2f} and "
        f"{north[vorticity]['cost']:.2f}."
    )


def _cost(tests: Mapping[str, Facts]) -> tuple[list[str], str]:
    if not (months := near_misses(tests)):
        return [], ""
    flawed = [frame for frame, test in months.items() if prefers_everywhere(test)]
    example = (flawed or [*months])[0]
    moved, everywhere = months[example]["perfect_but_moved"], months[example]["baselines"]
    return [COST_CLAIM] if flawed else [], (
        f"In {len(flawed)} of {counted(len(months), 'month')} with an event, it prefers an alarm "
        f"on the whole map to a perfect forecast that is {moved['km']:.0f} km off. In {example} "
        f"they cost {everywhere['everywhere']['cost']:.3f} and {moved['cost']:.3f}; lower is "
        "better. That tests the cost as printed, and no rule."
    )
