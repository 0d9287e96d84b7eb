"""docs/your-own-data.md: from a catalog file to a verdict, a map and an explanation."""

import json
import re

import pandas as pd
import pytest
import yaml
from running import Folder, walk_through, write_tonga_catalog

import gprl
from gprl.plan.locking import hold_lock
from gprl.report.verdict_words import IN_SHORT

pytestmark = pytest.mark.slow

OWN_RULE = """        "first_line.csv",


rule first_line:
    input: "results/evidence.csv"
    output: "first_line.csv"
    shell: "head -n 1 {input} > {output}"


onstart:
    print("my start")


onsuccess:
    print("my end")
"""


def test_two_commands_give_a_verdict_that_names_its_rules(tmp_path):
    folder, (init, run) = Folder(tmp_path), walk_through("gprl init").splitlines()
    write_tonga_catalog(tmp_path / "events.csv")
    folder.shell(init)
    (tmp_path / "Snakefile").write_text((tmp_path / "Snakefile").read_text() + OWN_RULE)
    dry_run = folder.run("snakemake", "-n")
    assert "Exception" not in dry_run.stdout + dry_run.stderr
    jobs = dict(re.findall(r"^(\w+) +(\d+)$", dry_run.stdout, re.MULTILINE))
    chain = ("train_rule", "train_batch", "score_rules", "compare_rules")
    assert [jobs[name] for name in chain] == ["1", "4", "2", "1"]
    printed = folder.shell(run).stdout
    assert (tmp_path / "first_line.csv").read_text().startswith("experiment,region")
    assert "my start" in printed and "my end" in printed

    logs = "".join(log.read_text() for log in tmp_path.glob("results/**/train_batch/**/*.log"))
    assert logs.count("training evidence/") == 11  # the twelfth is the experiment's own

    config = yaml.safe_load((tmp_path / "config.yaml").read_text())
    months, words = config["evidence"]["training_months"]["my_region"], " ".join(printed.split())
    assert f"12 rules, each trained on one month ({', '.join(months[:3])} or {months[3]})" in words
    assert "to 2020-10" in words and "within 50 km" in words
    assert (tmp_path / "results/methods.txt").read_text() in printed
    (figure,) = re.findall(r"\S+\.png", printed)
    assert (tmp_path / figure).exists()
    evidence = pd.read_csv(tmp_path / "results/evidence.csv")
    assert ("impossible magnitudes" in words) >= (evidence["largest_predicted"].max() > 10)

    rules = sorted(tmp_path.glob("results/runs/*/full/evidence/own_regions_my_region/*.json"))
    judged = gprl.judge(tmp_path / "events.csv", config["regions"]["my_region"], rules)
    of_run = evidence.query("experiment == 'own_regions' and region == 'all'")
    columns = ["rival", "answer", "targets", "hits", "lead", "lead_low", "others_targets"]
    pd.testing.assert_frame_equal(
        of_run[columns].reset_index(drop=True), judged.comparisons[columns], check_dtype=False
    )
    for rule, each in zip(rules, judged.summary["each_rule"], strict=True):
        caught = f"{each['hits']} of {judged.summary['targets']}"
        assert f"{rule.stem} {IN_SHORT[each['answer']]} {caught} " in words

    counts, why = map(json.loads, folder.shell(walk_through("gprl explain")).stdout.splitlines())
    assert (counts["rules"], counts["observed"]) == (12, None)
    assert (tmp_path / "next.png").exists() and (tmp_path / why["report"]).exists()
    assert counts["target"] == why["target"] == "2020-11" and why["is_alarm"]
    assert counts["places_by_rules"][why["rules_that_alarm"] + 1 :] == [0] * (
        12 - why["rules_that_alarm"]
    )
    assert "Nothing to be done" in folder.run("snakemake", "-n").stdout

    west, east, south, north = map(int, config["regions"]["my_region"][:4])
    cells = [(x + 0.5, y + 0.5, x * y) for x in range(west, east) for y in range(south, north)]
    for file, column in (("scores.csv", "score"), ("b.csv", "b")):
        pd.DataFrame(cells, columns=["longitude", "latitude", column]).abs().assign(
            latitude=[y for _, y, _ in cells]
        ).to_csv(tmp_path / file, index=False)
    with_rival = json.loads(folder.shell(walk_through("--rival")).stdout)
    assert with_rival["hits"] == judged.summary["hits"] and "mine" in with_rival["rivals"]

    # A user's edits are kept, their rule reruns, and their hooks leave the lock in place.
    snakefile, methods = tmp_path / "Snakefile", tmp_path / "results/methods.txt"
    snakefile.write_text(snakefile.read_text().replace("head -n 1", "head -n 2"))
    methods.write_text(edited := methods.read_text() + "My sentence.")
    with hold_lock(tmp_path / "results/.lock"):
        assert "another run is working" in folder.error(*run.split())
    assert "results/methods.txt to results/set_aside/methods.txt" in folder.shell(run).stderr
    assert (tmp_path / "results/set_aside/methods.txt").read_text() == edited
    assert len((tmp_path / "first_line.csv").read_text().splitlines()) == 2
    assert not folder.shell(f"{run} --until read_catalog").stdout.strip()

    # Later months train nothing, change no result, and get an answer of their own.
    before, events = [rule.read_bytes() for rule in rules], pd.read_csv(tmp_path / "events.csv")
    later = events[events["time"] >= "2019-12"]
    later = later.assign(time=pd.to_datetime(later["time"]) + pd.DateOffset(years=1))
    later.to_csv(tmp_path / "events.csv", mode="a", header=False, index=False)
    done = folder.shell(run)
    assert "kept 12 rules" in done.stderr and [rule.read_bytes() for rule in rules] == before
    assert "The blind months, 2020-12 to 2021-10, are judged apart" in " ".join(done.stdout.split())
    listed = pd.read_csv(tmp_path / "results/earthquakes.csv")
    assert listed["blind"].tolist() == (listed["time"] >= "2020-12").tolist()

    with (tmp_path / "config.yaml").open("a") as file:
        file.write(walk_through("variants:") + "    - name: same\n")
    assert "Of 3 variants, " in folder.shell(walk_through("run ablations")).stdout
    compared = pd.read_csv(tmp_path / "results/ablations/comparison.csv", index_col="variant")
    assert compared.index.tolist() == ["with_b_values", "from_m4", "same"]
    assert (compared["difference"] == 0).tolist() == [False, False, True]
    assert set(compared["targets"]) == {(~listed["blind"]).sum()}
