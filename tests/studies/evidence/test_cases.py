"""Which months and rules count in an experiment. They run on small made-up catalogs."""

from dataclasses import replace

import numpy as np
from synthetic import aftershock_catalog, catalog_of

from gprl.catalog.model import event_epochs, make_catalog, with_info
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.forecasting.settings import SkillSettings
from gprl.index.settings import IndexSettings
from gprl.plan.build import make_plan
from gprl.plan.evidence import fair_test_rows
from gprl.studies.evidence import design
from gprl.studies.evidence.information import monthly_gains
from gprl.studies.evidence.table import evidence_table
from gprl.studies.rule_table import NamedFrame
from gprl.studies.score_table import score_rules

BOX = [-118, -117, 35, 36, 0, 10]
INDEX = IndexSettings(history_epochs=12)


def small_rows(test, month):
    """The test's rows in its first region, moved to a small box and `month`."""
    rows = fair_test_rows(test, make_plan({}).config, design.EXTENDED)
    frame = NamedFrame("small", INDEX.frame(Box.parse(BOX), parse_epoch(month)), INDEX)
    return [
        replace(row, train=row.train and frame, tests=(frame,), first_month=row.first_month and 1)
        for row in rows
        if row.first_frame.region == rows[0].first_frame.region
    ]


def outcomes_with_the_published_rule(test):
    rows = small_rows(test, "2019-07")
    return score_rules(summer_of_2019(), rows, {row.id: "published" for row in rows})[1]


def summer_of_2019():
    """An M7 in each month from June to October, in which the catalog breaks off."""
    months = range(parse_epoch("2019-06"), parse_epoch("2019-11"))
    columns = ([value] * len(months) for value in (-117.5, 35.5, 5, 7))
    catalog = catalog_of(months, *columns, parse_epoch("2018-01"), months[-1])
    return with_info(catalog, cut_off_day="2019-10-02")


def test_the_published_rules_training_month_counts_only_as_hindsight():
    outcomes = outcomes_with_the_published_rule(design.PUBLISHED_RULE)
    assert outcomes.groupby("variant")["month"].agg(set).to_dict() == {
        design.AFTER_TRAINING: {"2019-08", "2019-09"},
        design.EVERY_MONTH: {"2019-06", "2019-07", "2019-08", "2019-09"},
    }
    answers = evidence_table([outcomes], []).groupby("variant")["answer"].agg(set).to_dict()
    assert answers == {design.AFTER_TRAINING: {"too_few"}, design.EVERY_MONTH: {"withheld"}}


def test_rules_from_the_papers_search_are_not_pooled_with_ours():
    outcomes = outcomes_with_the_published_rule(design.LARGE_EVENTS)
    assert set(zip(outcomes["search"], outcomes["variant"], strict=True)) == {
        ("ranked", ""),
        ("paper", design.PAPER_SEARCH),
    }


def test_the_gain_over_etas_in_a_month_does_not_depend_on_later_months():
    first, start, last = map(parse_epoch, ("2000-01", "2004-01", "2004-12"))
    whole = aftershock_catalog(BOX, first, last, count=100)
    until_start = whole.events[event_epochs(whole.events) <= start]
    then_quiet = make_catalog(until_start, "quiet", first_epoch=first, last_epoch=last)
    (row,) = small_rows(design.INFORMATION, "2001-01")
    settings = SkillSettings(BOX[:4], 3.99, test_starts=("2004-01",), test_end="2004-12")
    gains, without_later = (
        monthly_gains(catalog, row, settings).query("month == '2004-01'")["gain"]
        for catalog in (whole, then_quiet)
    )
    assert len(gains) == 6 and gains.all()
    np.testing.assert_allclose(gains, without_later, atol=1e-6)
