"""The five questions that a reader brings, each answered in a sentence or two from a run."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from gprl.evaluation.claims import Facts, alarm_cells_text
from gprl.evaluation.prediction import NAIVE_FORECASTS, NEAR_KM
from gprl.evaluation.questions import Question
from gprl.paper.large_event_claims import (
    MAGNITUDE_TOLERANCE,
    PAPER_NEAR_KM,
    SIGNIFICANCE,
    count_within,
)
from gprl.paper.setup import DEEP_KM, LARGE_2010, LARGE_EVENT, NORTH, SHALLOW_KM, SOUTH
from gprl.rule.files import PUBLISHED

# The figures that could illustrate each question, the best first.
PICTURES = {
    Question.FIELDS: ["fig_S5_quiet_and_active"],
    Question.PEAKS: ["fig_4_feasibility_12p5km"],
    Question.LARGE_EVENT: ["extra_controls", "fig_5_large_events"],
    Question.FACTORS: ["extra_vorticity_settings"],
    Question.NAIVE: ["extra_baselines"],
}


def answers(
    claims: pd.DataFrame,
    tests: Mapping[str, Facts],
    figure_facts: Mapping[str, Facts],
    controls: Sequence[Facts],
) -> list[dict[str, Any]]:
    """An answer is None where the run lacks its experiments.

    `too_thin` marks one that needs the small events which this catalog lacks.
    """
    verdicts = claims.set_index("id")["verdict"]
    found: dict[Question, tuple[Sequence[str], str]] = {
        Question.LARGE_EVENT: _large_event(tests, controls),
        Question.NAIVE: _naive(tests),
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
    held = verdicts.count("holds")
    if held in (0, len(verdicts)):
        return "Yes." if held else "No."
    return "Partly." if 2 * held >= len(verdicts) else "Mostly not."


def _fields(overview: Facts, traced: Facts) -> tuple[list[str], str]:
    used = sum(share >= 0.01 for share in traced["energy_shares"])
    return ["S4_scale", "index_in_unit_range", "index_range_used", "all_links_contribute"], (
        f"The raw index peaks at {overview['active_peak'] / 1e-5:.2g} times the paper's order of "
        f"1e-5. Normalised, it reaches {max(traced['index_high']):.3f} in July 2019 where the "
        f"paper discusses 0.8, and {used} of the rule's four links "
        f"{'carries' if used == 1 else 'carry'} the energy."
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
    return [
        "fig3_predicted_near",
        "fig4_predicted_near",
    ], f"{text[0].upper()}{text[1:]}. We count {NEAR_KM} km as near."


def _large_event(tests: Mapping[str, Facts], controls: Sequence[Facts]) -> tuple[list[str], str]:
    """It rests on the rules with the penalty if there are any; the others alarm too widely."""
    names = [
        name for name in LARGE_EVENT if tests.get(f"{name}/{LARGE_2010.name}", {}).get("papers")
    ]
    if not names:
        return [], ""
    name = names[-1]
    test = tests[f"{name}/{LARGE_2010.name}"]
    rules, suffix = (test["seeds"], "_seeds") if test.get("seeds") else ([test], "")
    which = f"seeds of the {rules[0]['search']} search" if suffix else "rule"
    deciding = [f"fig5_{name}_2010-04{suffix}"]
    text = (
        f"With the {test['trained_on_cost']}, {count_within(rules, NEAR_KM)} of {len(rules)} "
        f"{which} put an alarm within {NEAR_KM} km of the April 2010 earthquake "
        f"({count_within(rules, NEAR_KM, MAGNITUDE_TOLERANCE)} with about the right magnitude), "
        f"and {count_within(rules, PAPER_NEAR_KM)} within the paper's {PAPER_NEAR_KM} km."
    )
    if tallies := [each for each in controls if each["experiment"] == name][bool(suffix) :]:
        hits, false = (
            np.median([each[key] for each in tallies]) for key in ("hits", "false_alarm_months")
        )
        better = sum(each["chance"] < SIGNIFICANCE for each in tallies)
        deciding.append(f"controls_{name}{suffix}")
        text += (
            f" Over all later months the median rule hits {hits:g} of {len(tallies[0]['events'])} "
            f"large earthquakes and raises false alarms in {false:.0f} of "
            f"{tallies[0]['quiet_months']} months; {better} of {len(tallies)} "
            "beat alarms placed by past seismicity."
        )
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


def _naive(tests: Mapping[str, Facts]) -> tuple[list[str], str]:
    """Only test frames with an event count. Further seeds count as rules of their own."""
    frames = {key: test for key, test in tests.items() if test["role"] == "test"}
    unseen = {key: test for key, test in frames.items() if test["matches"]}
    seeds = [{**test, **seed} for test in unseen.values() for seed in test.get("seeds", [])]
    results = [*unseen.values(), *seeds]
    if not results:
        return [], "No test frame had an event to predict." if frames else ""

    def beating(*rivals: str) -> list[Facts]:
        return [
            each
            for each in results
            if all(each["cost"] < each["baselines"][rival]["cost"] for rival in rivals)
        ]

    winners = beating(*NAIVE_FORECASTS)
    least = min((each["alarm_cells"] / each["cells"] for each in winners), default=0)
    deciding = [
        f"baselines_{key.replace('/', '_')}" for key, test in unseen.items() if test["trained"]
    ]
    return deciding, (
        f"Of {len(results)} predictions on test frames, seeds included, {len(winners)} "
        f"{'has' if len(winners) == 1 else 'have'} a lower printed cost than all three "
        "naive forecasts"
        + (f", with at least {least:.2%} of the box under alarm" if winners else "")
        + f". {len(beating('everywhere'))} beat alarming everywhere, "
        f"{len(beating('last_month'))} repeating last month, and "
        f"{len(beating('never'))} never alarming."
    )
