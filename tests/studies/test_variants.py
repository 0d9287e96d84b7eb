"""Variants against their study: the statistics on made-up forecasters, and the planned rows."""

import numpy as np
import pandas as pd
import pytest
from rule_rows import SMALL, train_rows
from scipy import stats
from synthetic import far_apart

from gprl.catalog.model import select
from gprl.core.errors import InputError
from gprl.plan.build import make_plan
from gprl.report.variants import variants_text
from gprl.studies.score_table import score_rules
from gprl.studies.variants import compare_variants

RULES, TARGETS = 12, 80
TIMES = far_apart(TARGETS)


def outcomes(hit, recent):
    """From arrays [rule, target]."""
    rule, target = np.divmod(np.arange(RULES * TARGETS), TARGETS)
    return pd.DataFrame(
        {"rule": rule, "training_month": rule // 3, "time": TIMES[target], "hit": hit.ravel()}
    ).assign(
        recent=recent.ravel(),
        **{"region": "r", "near_km": 50, "longitude": 0.0, "latitude": 0.0, "mag": 6.0},
        **{"area_share": 0.1, "quick": False, "catalog": "made up"},
    )


def forecasters(random, ease, gain=0.0, size=1.0):
    """Rules differ in size and in skill, and earthquakes in the `ease` of catching them."""
    sizes = size * random.uniform(0.05, 0.6, (RULES, 1))
    skills = random.uniform(0.3, 0.9, (RULES, 1))
    recent = ease < sizes
    hit = recent & (random.random(recent.shape) < skills) | (random.random(recent.shape) < gain)
    return outcomes(1.0 * hit, 1.0 * recent)


def share_better(trials, count=1, **change):
    random, wins = np.random.default_rng(0), 0
    for _ in range(trials):
        ease = random.random(TARGETS)
        variants = {str(n): forecasters(random, ease, **change) for n in range(count)}
        wins += "better" in set(compare_variants(forecasters(random, ease), variants)["verdict"])
    return wins / trials


def test_other_seeds_and_other_sizes_rarely_win_and_a_real_gain_mostly_does():
    assert share_better(60) <= 0.05
    assert share_better(20, count=5) <= 0.05
    assert share_better(20, size=0.2) <= 0.05
    assert share_better(20, gain=0.2) >= 0.8


@pytest.mark.parametrize("covered", [0, 1, np.arange(RULES)[:, None] % 2])
def test_alarming_nowhere_or_everywhere_does_not_beat_rules_that_lose_to_the_map(covered):
    random = np.random.default_rng(1)
    study, tie = forecasters(random, random.random(TARGETS)), covered * np.ones((RULES, TARGETS))
    (row,) = compare_variants(study, {"tie": outcomes(tie, tie)}).itertuples()
    assert row.difference == -row.study_mean_lead > 0.1
    assert row.verdict == "undecided"


@pytest.mark.parametrize("count", [1, 10])
def test_rules_that_agree_get_students_interval_with_bonferronis_share(count):
    gained, recent = np.arange(TARGETS) % 4 == 0, np.tile(np.arange(TARGETS) % 2, (RULES, 1))
    variants = {str(n): outcomes(recent + gained, recent) for n in range(count)}
    row = compare_variants(outcomes(recent, recent), variants).iloc[0]
    # The interval adds one more sequence, as likely won as lost.
    error = np.sqrt(stats.sem(gained) ** 2 + 1 / TARGETS**2)
    half_width = stats.t.ppf(1 - 0.025 / count, TARGETS - 1) * error
    assert [row["low"], row["high"]] == pytest.approx(
        0.25 + np.array([-1, 1]) * half_width, abs=1e-4
    )
    assert row["detectable"] == pytest.approx(half_width + 0.84 * error, abs=0.002)


def test_rules_that_disagree_add_the_interval_of_their_own_means():
    gains, recent = np.linspace(0, 0.3, RULES), np.tile(np.arange(TARGETS) % 2, (RULES, 1))
    variant = outcomes(recent + gains[:, None], recent)
    row = compare_variants(outcomes(recent, recent), {"v": variant}).iloc[0]
    low = stats.ttest_1samp(gains, 0).confidence_interval().low
    least = stats.t.ppf(0.975, TARGETS - 1) / TARGETS  # of the one made-up sequence
    assert 0.15 - row["low"] == pytest.approx(np.hypot(0.15 - low, least), abs=1e-4)


def test_the_sentence_names_the_winners_and_the_losers():
    random = np.random.default_rng(2)
    ease = random.random(TARGETS)
    study = forecasters(random, ease, gain=0.3)
    variants = {name: forecasters(random, ease, gain) for name, gain in (("up", 0.7), ("down", 0))}
    sentence = variants_text(compare_variants(study, variants | {"same": study}))[0]
    assert sentence.startswith("Of 3 variants, up (+") and ", and down (-" in sentence
    assert "same" not in sentence


def test_a_variant_that_misses_some_targets_is_refused():
    study = forecasters(np.random.default_rng(0), np.zeros(TARGETS))
    with pytest.raises(InputError, match="short meets 79 earthquakes and the study 80"):
        compare_variants(study, {"short": study[study["time"] < TIMES[-1]]})


def study_of(*variants, **evidence):
    fixed = {"regions": ["r"], "training_months": {"r": ["2019-07", "2020-06"]}, "training": SMALL}
    return make_plan(
        {
            "regions": {"r": [-118.5, -117, 35, 37, 0, 20]},
            "index": {"step": [0.1, 0.1, 10], "events_per_epoch": 2},
            "cost": {"threshold": 4},
            "evidence": fixed | evidence,
            "ablations": {"variants": list(variants)} if variants else {},
        }
    )


def scored(catalog, rows, folder, judged=None):
    rows = [row for row in rows if row.batch]
    return score_rules(catalog, rows, train_rows(catalog, rows, folder), judged)[1]


def test_a_variant_with_another_catalog_and_threshold_meets_the_studys_targets(bundled, tmp_path):
    plan = study_of({"name": "thin", "catalog": "world", "cost": {"threshold": 5}})
    own, changed = plan.rows("default"), plan.rows("variants")
    assert [row.name for row in own] == [row.name for row in changed]
    assert {(row.catalog, row.judged_on) for row in changed} == {("world", "bundled")}
    assert changed[0].train.settings.events_per_epoch == "auto"
    thin = scored(select(bundled, min_magnitude=4.5), changed, tmp_path, bundled)
    assert set(thin["time"]) == set(scored(bundled, own, tmp_path)["time"])
    assert thin["mag"].min() < 4.5


def test_blind_months_are_scored_apart_and_change_nothing_before_them(bundled, tmp_path):
    rows = study_of(blind_from="2022-01").rows("default")
    before = scored(select(bundled, last_epoch=10503), rows, tmp_path)
    after = scored(bundled, rows, tmp_path)
    known, blind = (after[after["variant"] == name] for name in ("", "blind"))
    pd.testing.assert_frame_equal(before, known.reset_index(drop=True))
    whole = scored(bundled, study_of().rows("default"), tmp_path).query("month >= '2022-01'")
    columns = ["rule", "time", "hit", "recent", "shifted"]
    assert len(blind) and blind[columns].to_numpy().tolist() == whole[columns].to_numpy().tolist()


def test_faults_in_the_variants_are_named():
    with pytest.raises(InputError, match="list your ideas under"):
        study_of().rows("ablations")
    with pytest.raises(InputError, match="variant A: this name is used twice"):
        study_of({"name": "a"}, {"name": "A"}).rows("variants")
    unused = {"name": "a", "shape": {"fields": [{"name": "b", "file": "b.csv"}]}}
    with pytest.raises(InputError, match="variant a: the field b would not be used"):
        study_of(unused).rows("variants")
    with pytest.raises(InputError, match="blind_from leaves no month"):
        study_of(blind_from="2020-07").rows("default")
