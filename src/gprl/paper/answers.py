"""The five questions that a reader brings, each answered in a sentence or two from a run."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from gprl.evaluation.claims import Facts
from gprl.evaluation.questions import Question
from gprl.judging.settings import NEAR_KM, PAPER_NEAR_KM
from gprl.judging.words import conclusion, counted, listed
from gprl.paper.cost_claim import COST_CLAIM, near_misses, prefers_everywhere
from gprl.paper.large_event_claims import (
    MAGNITUDE_TOLERANCE,
    RADII_KM,
    count_within,
    radius_suffix,
)
from gprl.paper.setup import DEEP_KM, LARGE_2010, LARGE_EVENT, SHALLOW_KM, SOUTH
from gprl.rule.files import PUBLISHED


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
        return f"No verdict{untested[0].removeprefix('cannot be tested')}."
    if not verdicts:
        return ""
    if "power_south" in by_claim:
        power = "does" if by_claim["power_south"] == "holds" else "does not"
        needs_curl = by_claim["exact_vorticity_south"] == "differs"
        vorticity = (
            "does, but in our reading only through a numerical error" if needs_curl else "does not"
        )
        return f"The power {power}. The vorticity {vorticity}."
    wide = by_claim.index.str.contains(radius_suffix(PAPER_NEAR_KM))
    ours, its = (_in_a_word(list(by_claim[part])) for part in (~wide, wide))
    if COST_CLAIM in by_claim:
        return "Not always."
    if not wide.any() or ours == its:
        return f"{ours.capitalize()}."
    return f"Within the paper's own {PAPER_NEAR_KM} km, {its}; within our {NEAR_KM} km, {ours}."


def _in_a_word(verdicts: Sequence[str]) -> str:
    words = {"holds": "yes", "differs": "no", "undecided": "undecided"}
    return words[verdicts[0]] if len(set(verdicts)) == 1 else "in part"


def _fields(overview: Facts, traced: Facts) -> tuple[list[str], str]:
    return ["S4_scale", "index_in_unit_range", "first_link_dominates"], (
        f"Before it is scaled to lie from 0 to 1, our index peaks at "
        f"{overview['active_peak']:.1e}, where the paper shows about 1e-05. "
        "The index with the shortest ranges in space and time supplies "
        f"{traced['energy_shares'][0]:.0%} of the "
        "published rule's energy, and the paper expects it to matter most."
    )


def _peaks(traced: Facts) -> tuple[list[str], str]:
    sentences = []
    for depth, peaks in ((SHALLOW_KM, 2), (DEEP_KM, 1)):
        layer = traced[f"layer {depth}"]
        pairs = zip(layer["peak_km_to_alarm"][:peaks], layer["observed_peaks"], strict=False)
        distances = listed([f"{km:.0f} km from an M{m:.2f} earthquake" for km, m in pairs])
        found = f"its nearest alarm is {distances}" if distances else "it has no alarm to match"
        sentences.append(f"At a depth of {depth:g} km, {found}.")
    sentences.append("The paper reports predictions near them all.")
    deciding = [f"fig{n}_predicted_near{radius_suffix(km)}" for n in (3, 4) for km in RADII_KM]
    return deciding, " ".join(sentences)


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
    loosely, near, loosely_sized, near_sized = (
        count_within(rules, km, tolerance)
        for tolerance in (math.inf, MAGNITUDE_TOLERANCE)
        for km in (PAPER_NEAR_KM, NEAR_KM)
    )
    text = (
        f"Of {counted(len(rules), 'rule')}, {loosely} put an alarm within {PAPER_NEAR_KM} km of "
        f"the El Mayor-Cucapah earthquake, and {loosely_sized} of those had about its magnitude. "
        f"Within {NEAR_KM} km the counts are {near} and {near_sized}. One earthquake cannot show "
        "skill."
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
    south = tests[f"{PUBLISHED}/{SOUTH.name}"]
    return ["power_south", "exact_vorticity_south"], (
        f"On its training month the published rule's score is {south['cost']:.2f}, and "
        f"{south['without_power']['cost']:.2f} without the power; lower is better. Calculated "
        "exactly, the vorticity is zero everywhere, which leaves "
        f"{south['exact_vorticity']['alarm_cells']:,} of the rule's "
        f"{counted(south['alarm_cells'], 'alarm')}."
    )


def _cost(tests: Mapping[str, Facts]) -> tuple[list[str], str]:
    if not (months := near_misses(tests)):
        return [], ""
    flawed = [frame for frame, test in months.items() if prefers_everywhere(test)]
    km = next(iter(months.values()))["perfect_but_moved"]["km"]
    return [COST_CLAIM] if flawed else [], (
        "The score adds up errors of place and size. As printed, it hardly counts false alarms. "
        f"In {len(flawed)} of {counted(len(months), 'month')} tried, it prefers an alarm on the "
        f"whole map to a perfect forecast that is moved {km:.0f} km. That is why we count the area "
        "under alarm in our own tests."
    )
