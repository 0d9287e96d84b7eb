"""`gprl judge` and `gprl.judge`, as a user calls them."""

import json
import re
from dataclasses import replace

import pandas as pd
import pytest
from running import ROOT, Folder, doc_blocks

import gprl
from gprl.cli.main import main
from gprl.core.months import month_label
from gprl.errors import InputError

BOX = [-118.5, -116.5, 34, 37, -5, 20]
RIDGECREST = pd.DataFrame({"month": ["2019-07"], "longitude": -117.6, "latitude": 35.8})


def test_the_command_prints_the_summary_and_keeps_names_as_text(tmp_path):
    RIDGECREST.to_csv(tmp_path / "<b>mine.csv", index=False)
    span = ["--start", "2015-01", "--end", "2019-07", "--threshold", 4.2]
    command = ["gprl", "judge", "--box", *BOX, "--alarms", "<b>mine.csv", *span, "-o", "out"]
    summary = json.loads(Folder(tmp_path).run(*command).stdout)
    targets = pd.read_csv(tmp_path / "out/targets.csv")
    assert (summary["targets"], summary["hits"]) == (len(targets), 1)
    assert targets.query("hit == 1")["mag"].tolist() == [7.1]
    # One disc of 50 km, in one month of 55, in a box of 181 by 334 km.
    assert summary["area_share"] == pytest.approx(7854 / (181 * 333.6) / 55, rel=0.01)
    for name in ("long_term", "recent", "shifted"):
        assert {"hits", "lead", "lead_low", "lead_high", "verdict"} <= set(summary["rivals"][name])
    page = (tmp_path / "out/report.html").read_text()
    assert "&lt;b&gt;mine.csv" in page
    assert "<b>mine" not in page
    assert (tmp_path / "out/molchan.png").exists()


def test_a_rule_is_judged_as_the_list_of_its_own_predictions_is(bundled):
    months = [*map(month_label, range(10475, 10481))]
    cells = (gprl.predict(bundled, BOX, month).cells.assign(month=month) for month in months)
    alarms = pd.concat(cells).query("predicted > 3.49")
    of_list = gprl.judge(bundled, BOX, alarms=alarms, start=months[0], end=months[-1])
    of_rule = gprl.judge(bundled, BOX, "published", end=months[-1])
    assert of_rule.summary["start"] == "2019-08"
    assert of_rule.summary["hits"] > 0 and of_rule.summary["answer"] != "withheld"
    pd.testing.assert_frame_equal(of_rule.comparisons, of_list.comparisons, atol=1e-3)


def test_months_up_to_the_training_month_are_hindsight_and_get_no_answer(bundled):
    summary = gprl.judge(bundled, BOX, "published", start="2019-07", end="2019-08").summary
    assert any("hindsight" in warning for warning in summary["warnings"])
    assert summary["answer"] == "withheld"


def test_the_months_that_a_rules_priors_saw_are_hindsight_too(bundled, tmp_path):
    box, small = [-118, -117, 35, 36, 0, 15], {"population": 50, "generations": 1}
    prior = None
    for month in ("2019-09", "2019-07", "2019-08"):
        training = gprl.train(bundled, box, month, training=small, prior=prior)
        training.save(prior := tmp_path / f"{month}.json")
    assert gprl.judge(bundled, box, prior, end="2020-06").summary["start"] == "2019-10"
    early = gprl.judge(bundled, box, prior, start="2019-09", end="2019-10")
    assert early.summary["answer"] == "withheld"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"alarms": RIDGECREST.assign(month="2091-07")}, "row 1: 2091-07 is outside the catalog"),
        ({"alarms": RIDGECREST, "threshold": 8}, "no target above M8.*lower --threshold"),
        ({"alarms": RIDGECREST, "start": "2019-08", "end": "2019-01"}, "after its end"),
        ({"alarms": RIDGECREST, "end": "2091-01"}, "2091-01, outside the catalog"),
        ({"alarms": RIDGECREST[:0]}, "no alarm in the months"),
        ({"alarms": RIDGECREST, "near_km": float("nan")}, "near-km"),
        ({"alarms": RIDGECREST, "rule": "published"}, "either"),
        ({"rule": RIDGECREST}, "give a table of alarms as alarms="),
        ({"alarms": RIDGECREST, "near_km": "50"}, "near-km"),
        ({"rule": gprl.load_rule()}, "training month"),
    ],
)
def test_what_cannot_be_judged_is_refused_with_a_cure(bundled, arguments, message):
    with pytest.raises(InputError, match=message):
        gprl.judge(bundled, BOX, **arguments)


@pytest.mark.slow
def test_the_page_answers_first_in_plain_words_and_a_second_run_replaces_it(tmp_path):
    RIDGECREST.assign(magnitude=6.9).to_csv(tmp_path / "a.csv", index=False)
    (tmp_path / "grid.csv").write_text("lon,lat,mine\n-117.75,35.75,2\n-117.25,35.75,1\n")
    command = ["gprl", "judge", "--box", *BOX, "--alarms", "a.csv", "--start", "2015-01"]
    command += [
        "--threshold",
        4.2,
        "--rival",
        "my model=grid.csv",
        "--alarm-columns",
        "score=mine",
        "-o",
        "out",
    ]
    summary = [json.loads(Folder(tmp_path).run(*command).stdout) for _ in range(2)][1]
    assert summary["columns"]["mag"] == "magnitude"
    assert summary["magnitude"]["error"] == pytest.approx(0.2)
    assert "my model" in summary["followers"]["rivals"]
    page = (tmp_path / "out/report.html").read_text()
    text = re.sub("<[^>]*>", "", page.partition("<main>")[2]).strip()
    assert text.startswith("Does it predict? There are too few earthquakes")
    assert f"The alarms caught 1 of {summary['targets']} earthquakes" in text
    assert "cannot tell when the alarms were made" in text
    assert "rival &#34;my model&#34;" in text.partition("Three questions")[0]
    assert "long_term" not in text and page.count("<svg") == 4


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--alarms", "b.csv"], "--alarms is given 2 times"),
        (["--rival", "b.csv"], "--rival takes NAME=FILE"),
        (["--rival", "x=b.csv", "--rival", "x=c.csv"], "two rivals are named x"),
        (["--alarm-columns", "size=3"], "the roles are month"),
        (["--alarm-columns", "radius=size"], "no column 'size' could be read as the radius"),
    ],
)
def test_no_flag_is_dropped(tmp_path, monkeypatch, capsys, flags, message):
    monkeypatch.chdir(tmp_path)
    RIDGECREST.to_csv("a.csv")
    with pytest.raises(SystemExit):
        main(["judge", "--box", *map(str, BOX), "--alarms", "a.csv", *flags, "-o", "out"])
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"radius_km": 400}, "the zone covers 100% of the box"),
        ({"longitude": 117.6}, "1 of 1 alarm cannot reach the box"),
    ],
)
def test_a_zone_that_says_little_gets_a_warning(bundled, changes, warning):
    def warnings(alarms):
        return " ".join(gprl.judge(bundled, BOX, alarms=alarms).summary["warnings"])

    assert warning in warnings(RIDGECREST.assign(**changes))
    assert warning[-12:] not in warnings(RIDGECREST)


def test_landers_is_a_target_of_a_box_that_starts_at_the_surface(bundled):
    alarms = RIDGECREST.assign(month="1992-06")
    judged = gprl.judge(bundled, [-118, -116, 33, 36, 0, 20], alarms=alarms, threshold=7)
    assert judged.targets["depth"].item() < 0
    assert not any("leaves out" in each for each in judged.summary["warnings"])


def test_the_users_own_targets_are_taken_as_they_are(bundled, tmp_path):
    (tmp_path / "t.csv").write_text(
        "time,lon,lat,mag\n2019-07-04T17:33Z,-117.5,35.7,6.4\n2019-07-06T03:19Z,-117.6,35.8,7.1\n"
        "2019-07-09T01:00Z,-116.6,34.1,5\n2019-07-09T02:00Z,20,40,6\n2019-09-01T01:00Z,-117,35,6\n"
    )
    judged = gprl.judge(bundled, BOX, alarms=RIDGECREST, targets=tmp_path / "t.csv")
    assert judged.targets["hit"].tolist() == [1, 1, 0]
    assert judged.summary["threshold"] == 4.99
    assert "1 outside the box, 1 not from 2019-07 to 2019-07" in judged.summary["warnings"][0]


def test_several_rules_give_their_mean_and_say_so(bundled, tmp_path):
    published, span = gprl.load_rule(), {"start": "2019-08", "end": "2020-12"}
    silent = replace(published, parameters=0 * published.parameters)
    alone = gprl.judge(bundled, BOX, published, **span).summary
    both = gprl.judge(bundled, BOX, [published, silent], **span)
    assert [each["hits"] for each in both.summary["each_rule"]] == [alone["hits"], 0]
    assert both.summary["each_rule"][0]["answer"] == alone["answer"]
    assert both.summary["hits"] == both.targets["hit"].sum() == alone["hits"] / 2
    assert both.summary["magnitude"]["error"] == alone["magnitude"]["error"]
    assert both.summary["random"]["lead"] == pytest.approx(alone["random"]["lead"] / 2, abs=1e-4)
    both.save(tmp_path)
    assert "On average, the 2 rules caught" in (tmp_path / "report.html").read_text()


@pytest.mark.slow
def test_the_manuals_first_example_catches_its_three_earthquakes(tmp_path):
    done = Folder(tmp_path).shell(doc_blocks("alarm-test.md", "sh")[0])
    summary, page = json.loads(done.stdout), (tmp_path / "judged/report.html").read_text()
    assert re.search(r"Does it predict\? ([^.]+\.)", done.stderr)[1] in page
    assert summary["hits"] == 3 < summary["targets"]
    assert (tmp_path / "alarms.csv").read_text() == (ROOT / "examples/alarms.csv").read_text()
