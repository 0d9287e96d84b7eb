"""The interval of a lead, against SciPy and against leads that are known."""

import numpy as np
import pytest
from scipy.stats import ttest_1samp

from gprl.judging.leads import lead_over


def lead(hits, rival, sequences=None, epochs=None):
    """From [target] for one rule, or [rule, target]. By default each target stands alone."""
    hits = np.atleast_2d(hits).astype(float)
    alone = np.arange(hits.shape[1])
    sequences = alone if sequences is None else sequences
    epochs = 10000 + 12 * alone if epochs is None else epochs
    return lead_over(hits, rival + 0 * hits, sequences, epochs)


def covers_zero(found):
    return found["lead_low"] <= 0 <= found["lead_high"]


@pytest.mark.parametrize("blocks", ["sequences", "epochs"])
def test_it_is_students_t_on_the_means_of_equal_blocks(blocks):
    random = np.random.default_rng(0)
    hits = random.random((200, 3)) < random.choice([0.05, 0.95], (200, 1))
    numbers = {"sequences": np.arange(200), "epochs": 10000 + 12 * np.arange(200)}[blocks]
    found = lead(hits.ravel(), 0.3, **{blocks: numbers.repeat(3)})
    expected = ttest_1samp(hits.mean(axis=1) - 0.3, 0).confidence_interval()
    assert [found["lead_low"], found["lead_high"]] == pytest.approx(expected, abs=0.001)


def test_a_sequence_that_is_caught_or_missed_as_a_whole_counts_once():
    random, sequences = np.random.default_rng(0), np.arange(40).repeat(10)
    trials = [(random.random(40) < 0.4)[sequences] for _ in range(200)]
    assert 0.92 <= np.mean([covers_zero(lead(each, 0.4, sequences)) for each in trials]) <= 0.99
    assert np.mean([covers_zero(lead(each, 0.4)) for each in trials]) < 0.6


@pytest.mark.parametrize("spread", [0, 0.3])
def test_it_covers_the_mean_of_all_rules_whether_they_differ_or_not(spread):
    random = np.random.default_rng(0)
    trials = [
        random.random((12, 150)) < random.uniform(0.3 - spread, 0.3 + spread, (12, 1))
        for _ in range(300)
    ]
    assert 0.92 <= np.mean([covers_zero(lead(each, 0.3)) for each in trials]) <= 0.99
    assert lead(trials[0], 0.05)["verdict"] == "better"


def test_copies_of_a_rule_do_not_narrow_it():
    hits = np.random.default_rng(0).random(30) < 0.5
    assert lead([hits] * 10, 0.2) == lead(hits, 0.2)


def test_rules_vary_only_within_their_own_region():
    hits = np.full((4, 40), np.nan)
    hits[:2, :20], hits[2:, 20:] = 1, 0
    assert lead(hits, 0.2) == lead(np.nanmean(hits, axis=0), 0.2)


def test_a_target_that_the_rival_does_not_meet_is_left_out():
    found = lead([1, 1, 0, 1], np.array([np.nan, 0.5, 0.25, np.nan]))
    assert [found[key] for key in ("targets", "alarm_hits", "hits", "lead")] == [2, 1, 0.75, 0.125]


def test_the_detectable_lead_is_found_about_four_times_in_five():
    def trial(seed, margin):
        chances = [[0.5 + margin / 2], [0.5 - margin / 2]]
        return lead(*np.random.default_rng(seed).random((2, 100)) < chances)

    margin = np.mean([trial(seed, 0)["detectable_lead"] for seed in range(20)])
    assert 0.7 < np.mean([trial(seed, margin)["verdict"] == "better" for seed in range(400)]) < 0.87


@pytest.mark.parametrize(
    ("sequences", "hit", "rival", "verdict"),
    [
        (4, 1, 0, "undecided"),
        (4, 0, 1, "undecided"),
        (5, 1, 0, "better"),
        (5, 0, 1, "worse"),
        (5, 1, 0.9, "undecided"),  # such a rival would catch all five more often than not
    ],
)
def test_a_verdict_needs_five_sequences_however_long(sequences, hit, rival, verdict):
    numbers = np.arange(sequences).repeat(20)
    assert lead(np.full(len(numbers), hit), rival, numbers)["verdict"] == verdict
