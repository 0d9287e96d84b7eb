"""The five questions on the paper, each answered in a sentence or two from a run."""

from collections.abc import Mapping, Sequence

import pandas as pd

from gprl.core.verdicts import Verdict
from gprl.core.words import counted, listed, lower_first
from gprl.judging.comparisons import comparisons_in
from gprl.judging.settings import NEAR_KM, PAPER_NEAR_KM
from gprl.paper.claims.claim import RADII_KM, radius_suffix
from gprl.paper.claims.on_large_events import CONSTANT, count_within, fig5_id, mean_chance
from gprl.paper.claims.on_the_cost import COST_CLAIM, prefers_everywhere, tests_with_events
from gprl.paper.claims.questions import Question
from gprl.paper.field_facts import FieldFacts
from gprl.paper.setup import DEEP_KM, LARGE_2010, LARGE_EVENT, SHALLOW_KM, SOUTH
from gprl.report.answers import Answer
from gprl.report.verdict_words import conclusion
from gprl.rule.files import PUBLISHED
from gprl.studies.experiments import FrameTest, find_test

_WHY_NO_VERDICT = {
    Verdict.CALIBRATION: "No verdict: it is a calibration.",
    Verdict.NOTHING_TO_PREDICT: "No verdict: there was nothing to predict.",
    Verdict.THIN_CATALOG: "No verdict on this catalog.",
    Verdict.OTHER_SETTINGS: "No verdict with these settings.",
    Verdict.QUICK_RUN: "No verdict in a quick run.",
}
_IN_A_WORD = {Verdict.HOLDS: "yes", Verdict.DIFFERS: "no", Verdict.UNDECIDED: "undecided"}

VerdictById = Mapping[str, Verdict]


def paper_answers(
    verdicts: VerdictById,
    tests: Sequence[FrameTest],
    fields: FieldFacts | None,
    controls: Mapping[str, pd.DataFrame],
) -> list[Answer]:
    """Those that the run has experiments for. `controls` are their rows of evidence.csv."""
    answers = [_large_event(verdicts, tests, controls), _cost(verdicts, tests)]
    if fields:
        answers += [_fields(verdicts, fields), _peaks(verdicts, fields), _factors(verdicts, tests)]
    by_question = {answer.question: answer for answer in answers if answer}
    return [by_question[question] for question in Question if question in by_question]


def _answer(question: Question, deciding: Sequence[Verdict], opening: str, text: str) -> Answer:
    """If one of the `deciding` claims cannot be tested, the reason takes the opening's place."""
    if untested := [verdict for verdict in deciding if verdict in _WHY_NO_VERDICT]:
        is_too_thin = untested[0] == Verdict.THIN_CATALOG
        return Answer(question, f"{_WHY_NO_VERDICT[untested[0]]} {text}", is_too_thin)
    return Answer(question, f"{opening} {text}" if opening else text)


def _one_word(verdicts: Sequence[Verdict]) -> str:
    return _IN_A_WORD.get(verdicts[0], "") if len(set(verdicts)) == 1 else "in part"


def _at_both_radii(ours: Sequence[Verdict], its: Sequence[Verdict]) -> str:
    """An opening, from the verdicts at our radius and at the paper's."""
    near, far = _one_word(ours), _one_word(its)
    if near == far:
        return f"{near.capitalize()}."
    return f"Within the paper's own {PAPER_NEAR_KM} km, {far}; within our {NEAR_KM} km, {near}."


def _fields(verdicts: VerdictById, fields: FieldFacts) -> Answer:
    names = ("S4_scale", "index_in_unit_range", "first_link_dominates")
    deciding = [verdicts[name] for name in names]
    text = (
        f"Before it is scaled to lie from 0 to 1, our index peaks at {fields.active_peak:.1e}, "
        "where the paper shows about 1e-05. The index with the shortest ranges in space and time "
        f"supplies {fields.first_share:.0%} of the published rule's energy, and the paper expects "
        "it to matter most."
    )
    return _answer(Question.FIELDS, deciding, f"{_one_word(deciding).capitalize()}.", text)


def _peaks(verdicts: VerdictById, fields: FieldFacts) -> Answer:
    sentences = []
    for depth, peaks in ((SHALLOW_KM, 2), (DEEP_KM, 1)):
        layer = fields.layers[depth]
        pairs = zip(layer.peak_km_to_alarm[:peaks], layer.observed_peaks, strict=False)
        distances = listed([f"{km:.0f} km from an M{m:.2f} earthquake" for km, m in pairs])
        found = f"its nearest alarm is {distances}" if distances else "it has no alarm to match"
        sentences.append(f"At a depth of {depth:g} km, {found}.")
        if distances and (chance := layer.chance.get(PAPER_NEAR_KM)) is not None:
            sentences.append(
                f"The chance of a hit within {PAPER_NEAR_KM} km is {chance:.0%} there."
            )
    sentences.append("The paper reports predictions near them all.")
    ours, its = (
        [verdicts[f"{figure}_predicted_near{radius_suffix(km)}"] for figure in ("fig3", "fig4")]
        for km in RADII_KM
    )
    return _answer(Question.PEAKS, ours + its, _at_both_radii(ours, its), " ".join(sentences))


def _large_event(
    verdicts: VerdictById, tests: Sequence[FrameTest], controls: Mapping[str, pd.DataFrame]
) -> Answer | None:
    """It rests on the rules with the penalty if there are any; the others alarm too widely."""
    candidates = (find_test(tests, name, LARGE_2010.name) for name in reversed(LARGE_EVENT))
    test = next((each for each in candidates if each and each.is_papers), None)
    if test is None:
        return None
    rules = test.seeds.results if test.seeds else [test.result]
    sentences = []
    for km in (PAPER_NEAR_KM, NEAR_KM):
        chance = mean_chance(rule.chance.get(km) for rule in rules)
        sentences.append(
            f"Of {counted(len(rules), 'rule')}, {count_within(rules, km)} put an alarm within {km} "
            f"km of the El Mayor-Cucapah earthquake{_beside_chance(chance, len(rules) > 1)}."
        )
    sized = sum(rule.beats_constant(PAPER_NEAR_KM, CONSTANT) for rule in rules)
    text = (
        f"{' '.join(sentences)} Of those within {PAPER_NEAR_KM} km, {sized} came nearer its "
        f"magnitude than a constant guess of M{CONSTANT:g}. One earthquake cannot show skill."
    )
    if test.experiment in controls:
        rows = comparisons_in(controls[test.experiment])
        targets = counted(rows[0]["targets"], "large earthquake")
        text += f" Over all later months, with {targets}, {lower_first(conclusion(rows))}"
    if len(rules) == 1:
        return _answer(Question.LARGE_EVENT, [], "No verdict rests on one rule.", text)
    claim = fig5_id(test, PAPER_NEAR_KM)
    place, size = verdicts[f"{claim}_place_seeds"], verdicts[f"{claim}_seeds"]
    opening = (
        f"Its place, within the paper's own {PAPER_NEAR_KM} km: {_one_word([place])}. Its "
        f"magnitude too: {_one_word([size])}."
    )
    return _answer(Question.LARGE_EVENT, [place, size], opening, text)


def _beside_chance(chance: float | None, is_mean: bool = False) -> str:
    if chance is None:
        return ""
    return f", where chance weighted by seismicity gives {chance:.0%}{' on average' * is_mean}"


def _factors(verdicts: VerdictById, tests: Sequence[FrameTest]) -> Answer:
    test = find_test(tests, PUBLISHED, SOUTH.name)
    assert test
    south, power, exact = test.summary, verdicts["power_south"], verdicts["exact_vorticity_south"]
    opening = "The power does." if power == Verdict.HOLDS else "The power does not."
    if exact == Verdict.DIFFERS:
        opening += " The vorticity does, but in our reading only through a numerical error."
    else:
        opening += " The vorticity does not."
    text = (
        f"On its training month the published rule's score is {south['cost']:.2f}, and "
        f"{south['without_power']['cost']:.2f} without the power; lower is better. Calculated "
        "exactly, the vorticity is zero everywhere, which leaves "
        f"{south['exact_vorticity']['alarm_cells']:,} of the rule's "
        f"{counted(south['alarm_cells'], 'alarm')}."
    )
    return _answer(Question.FACTORS, [power, exact], opening, text)


def _cost(verdicts: VerdictById, tests: Sequence[FrameTest]) -> Answer | None:
    if not (months := tests_with_events(tests)):
        return None
    flawed, km = sum(map(prefers_everywhere, months)), months[0].summary["perfect_but_moved"]["km"]
    text = (
        "The score adds up errors of place and size. As printed, it hardly counts false alarms. "
        f"In {flawed} of {counted(len(months), 'month')} tried, it prefers an alarm on the "
        f"whole map to a perfect forecast that is moved {km:.0f} km. That is why we count the area "
        "under alarm in our own tests."
    )
    if not flawed:
        return Answer(Question.COST, text)
    return _answer(Question.COST, [verdicts[COST_CLAIM]], "Not always.", text)
