"""The alarm test can say yes, and does not say it to alarms with no skill."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import bootstrap, spearmanr
from synthetic import aftershock_catalog, catalog_of

import gprl
from gprl.catalog.model import event_epochs
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.core.sphere import Places
from gprl.judging.comparisons import compare
from gprl.judging.leads import leads_over
from gprl.judging.magnitudes import compare_magnitudes
from gprl.judging.rivals import MAP_WEIGHTS, RIVALS
from gprl.judging.trial import Tally, Trial
from gprl.report.verdict_words import conclusion, in_a_word

EDGES, MONTHS, THRESHOLD = [0, 8, 0, 8, 0, 20], range(10060, 10120), 4.8
CATALOG = aftershock_catalog(EDGES, 10000, MONTHS[-1])
TRIAL = Trial(CATALOG, Box.parse(EDGES), MONTHS, THRESHOLD)


def judged(alarms_of):
    tally = Tally(TRIAL, [50])
    for month in MONTHS:
        tally.add(Places(*alarms_of(month).T))
    return compare(tally.outcomes())


def lead_over(hits, rival_hits):
    """From [target] for one rule, or from [rule, target]."""
    hits, rival_hits = np.atleast_2d(hits, rival_hits)
    return leads_over(hits.astype(float), rival_hits[None], np.zeros(len(hits)))[0]


def test_perfect_alarms_beat_every_rival():
    alarms = TRIAL.targets.assign(month=[*map(month_label, TRIAL.targets["epoch"])])
    summary = gprl.judge(CATALOG, EDGES, alarms=alarms, threshold=THRESHOLD).summary
    assert summary["hits"] == summary["targets"] > 30
    assert [summary["rivals"][name]["verdict"] for name in RIVALS] == ["better"] * 5


@pytest.mark.slow
@pytest.mark.parametrize("where", ["anywhere", "at earlier earthquakes"])
def test_alarms_with_no_skill_win_in_at_most_one_trial_of_twenty(where):
    """Alarms at earlier earthquakes know the place as well as the rivals, but not the time."""
    places = CATALOG.events[event_epochs(CATALOG.events) < MONTHS.start][["longitude", "latitude"]]
    random = np.random.default_rng(0)
    pool = random.uniform(0, 8, (5000, 2)) if where == "anywhere" else places.to_numpy()
    results = [judged(lambda _: random.choice(pool, 5)) for _ in range(200)]
    for name in RIVALS:
        assert np.mean([each["rivals"][name]["verdict"] == "better" for each in results]) <= 0.05
    beat_chance = np.mean([each["random"]["verdict"] == "better" for each in results])
    assert beat_chance <= 0.05 if where == "anywhere" else beat_chance > 0.5


def test_alarms_that_never_change_are_level_with_their_own_earlier_years():
    result = judged(lambda _: TRIAL.targets[["longitude", "latitude"]].to_numpy()[:3])
    assert result["rivals"]["shifted"]["hits"] == result["hits"] >= 3


def test_shifted_lends_each_month_that_is_a_year_or_more_earlier():
    target = TRIAL.targets.iloc[-1]
    ages, place = (11, 12, 20), np.array([[target["longitude"], target["latitude"]]])
    tally = Tally(TRIAL, [50])
    for month in MONTHS:
        tally.add(Places(*place[: int(target["epoch"] - month in ages)].T))
    last = tally.outcomes().iloc[-1]
    assert (last["hit"], last["long_term"], last["recent"]) == (0, 0, 0)
    assert last["shifted"] == 2 / (target["epoch"] - MONTHS.start - 11)


def test_no_rival_sees_its_targets_month_or_a_later_one():
    month = TRIAL.targets["epoch"].iloc[10]
    events = CATALOG.events
    kept = events[(event_epochs(events) < month) | (events["mag"] > THRESHOLD)]
    thinned = Trial(type(CATALOG)(kept, CATALOG.info), TRIAL.box, MONTHS, THRESHOLD)
    is_early = (TRIAL.targets["epoch"] <= month).to_numpy()
    for weight in MAP_WEIGHTS.values():
        is_same = np.equal(
            *([own.above for own in each.ranks(weight).values()] for each in (thinned, TRIAL))
        )
        assert is_same[:, is_early].all()
        assert not is_same[:, ~is_early].all(axis=1).any()


def test_more_seeds_on_the_same_earthquakes_do_not_narrow_the_interval():
    tally = Tally(TRIAL, [50])
    for _ in MONTHS:
        tally.add(Places(np.array([2.0, 5.0]), np.array([2.0, 5.0])))
    alike = pd.concat(tally.outcomes().assign(rule=seed) for seed in range(10))
    assert compare(alike) == compare(tally.outcomes()) | {"rules": 10, "rules_per_target": 10}


def test_the_interval_holds_the_mean_of_all_rules_though_a_few_were_drawn():
    """Rules differ widely, and on average they are level with the rival."""
    random, with_rules, without = np.random.default_rng(0), [], []
    for _ in range(200):
        hits = random.random((12, 150)) < random.uniform(0, 0.6, (12, 1))
        rival = np.full(hits.shape, 0.3)
        with_rules.append(lead_over(hits, rival)["verdict"] == "better")
        without.append(lead_over(hits.mean(axis=0), rival[0])["verdict"] == "better")
    assert np.mean(with_rules) <= 0.06 and np.mean(without) > 0.15
    assert lead_over(hits, rival - 0.25)["verdict"] == "better"


def test_rules_are_redrawn_within_their_own_region():
    """Each region's rules are alike, so redrawing them must change nothing."""
    hits = np.full((4, 40), np.nan)
    hits[:2, :20], hits[2:, 20:] = 1, 0
    found = leads_over(hits, np.full((1, 4, 40), 0.2) + 0 * hits, np.array([0, 0, 1, 1]))[0]
    assert found == lead_over(np.nanmean(hits, axis=0), np.full(40, 0.2))


def test_alarms_on_last_months_largest_event_gain_on_the_followers_alone():
    events = CATALOG.events.assign(epoch=event_epochs(CATALOG.events))
    largest = events.loc[events.groupby("epoch")["mag"].idxmax()].query("10060 <= epoch < 10119")
    alarms = largest.assign(month=largest["epoch"] + 1)[["month", "longitude", "latitude"]]
    # Half of these alarms are followed by a large aftershock.
    after = largest[::2].assign(epoch=largest["epoch"] + 1, mag=5.5)
    all_events = pd.concat([events, after])[["epoch", "longitude", "latitude", "depth", "mag"]]
    catalog = catalog_of(*(all_events[name] for name in all_events), 10000, MONTHS[-1])
    summary = gprl.judge(catalog, EDGES, alarms=alarms, threshold=THRESHOLD).summary
    followers, others = summary["followers"], summary["others"]
    assert followers["targets"] + others["targets"] == summary["targets"]
    assert followers["hits"] + others["hits"] == summary["hits"]
    for rival in ("shifted", "seismicity"):
        assert followers["rivals"][rival]["verdict"] == "better"
        assert others["rivals"][rival]["verdict"] != "better"


def with_magnitudes(magnitudes):
    alarms = TRIAL.targets.assign(month=TRIAL.targets["epoch"], mag=magnitudes)
    tally = Tally(TRIAL, [50])
    for month in MONTHS:
        own = alarms[alarms["month"] == month]
        tally.add(
            Places(own["longitude"].to_numpy(), own["latitude"].to_numpy()), own["mag"].to_numpy()
        )
    return compare_magnitudes(tally.outcomes())


def test_right_magnitudes_beat_the_constant_and_shuffled_ones_do_not():
    true, random = TRIAL.targets["mag"].to_numpy(), np.random.default_rng(0)
    guessed = (true + random.normal(0, 0.08, len(true))).round(2)
    found = with_magnitudes(guessed)
    assert found["error"] == pytest.approx(np.abs(guessed - true).mean(), abs=1e-4)
    assert found["constant_error"] == pytest.approx(np.abs(5.3 - true).mean(), abs=1e-4)
    assert found["correlation"] == pytest.approx(spearmanr(guessed, true).statistic, abs=1e-4)
    assert found["verdict"] == "better"
    shuffled = [with_magnitudes(random.permutation(true)) for _ in range(20)]
    assert sum(each["verdict"] == "better" for each in shuffled) <= 1
    assert abs(np.mean([each["correlation"] for each in shuffled])) < 0.1
    assert with_magnitudes(np.full(len(true), 5.3))["correlation"] is None
    assert with_magnitudes(np.full(len(true), np.nan)) is None


def test_the_interval_is_scipys_bootstrap_when_targets_are_many():
    hits, rival = (np.random.default_rng(0).random((2, 400)) < [[0.5], [0.3]]).astype(float)
    expected = bootstrap([hits - rival], np.mean, method="percentile", rng=0).confidence_interval
    found = lead_over(hits, rival)
    assert [found["lead_low"], found["lead_high"]] == pytest.approx(expected, abs=0.006)


def test_the_detectable_lead_is_found_about_four_times_in_five():
    def trial(seed, lead):
        chances = [[0.5 + lead / 2], [0.5 - lead / 2]]
        return lead_over(*(np.random.default_rng(seed).random((2, 100)) < chances).astype(float))

    lead = np.mean([trial(seed, 0)["detectable_lead"] for seed in range(20)])
    assert 0.7 < np.mean([trial(seed, lead)["verdict"] == "better" for seed in range(400)]) < 0.87


@pytest.mark.parametrize(
    ("targets", "hit", "verdict"),
    [(4, 1, "undecided"), (4, 0, "undecided"), (5, 1, "better"), (5, 0, "worse")],
)
def test_a_verdict_needs_five_targets(targets, hit, verdict):
    assert lead_over(np.full(targets, hit), np.full(targets, 1 - hit))["verdict"] == verdict


@pytest.mark.parametrize(
    ("verdicts", "opening", "first_words"),
    [
        ("better better better better better better", "Yes.", "The alarms beat"),
        (
            "worse undecided better undecided worse better",
            "In part.",
            "The alarms beat the same alarms",
        ),
        (
            "worse worse undecided undecided worse better",
            "It knows where",
            "The alarms beat a zone",
        ),
        ("undecided " * 6, "Undecided.", "The alarms cannot be told"),
        ("worse" + " undecided" * 5, "No.", "The alarms lose to"),
    ],
)
def test_wins_are_told_first(verdicts, opening, first_words):
    numbers = {"targets": 9, "hits": 3, "rival_hits": 1, "near_km": 50, "area_share": 0.1}
    numbers |= {"seismicity_share": 0.3, "rules_per_target": 1}
    rows = [
        {"rival": rival, "verdict": verdict, "detectable_lead": 0.3, **numbers}
        for rival, verdict in zip((*RIVALS, "random"), verdicts.split(), strict=True)
    ]
    assert in_a_word(rows).startswith(opening)
    assert conclusion(rows).startswith(first_words)
