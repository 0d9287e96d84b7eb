"""docs/your-own-data.md: from a catalog file to a verdict, a map and an explanation."""

import json
import re

import pandas as pd
import pytest
import yaml
from running import Folder, walk_through, write_tonga_catalog

import gprl

pytestmark = pytest.mark.slow

OWN_RULE = """        "first_line.csv",


rule first_line:
    input: "results/evidence.csv"
    output: "first_line.csv"
    shell: "head -n 1 {input} > {output}"
"""


def test_two_commands_give_a_verdict_that_names_its_rules(tmp_path):
    folder, (init, run) = Folder(tmp_path), walk_through("sh")[1].splitlines()
    write_tonga_catalog(tmp_path / "events.csv")
    folder.shell(init)
    (tmp_path / "Snakefile").write_text((tmp_path / "Snakefile").read_text() + OWN_RULE)
    assert re.search(r"^run_case +1$", folder.run("snakemake", "-n").stdout, re.MULTILINE)
    printed = folder.shell(run).stdout
    assert (tmp_path / "first_line.csv").read_text().startswith("experiment,region")

    config = yaml.safe_load((tmp_path / "config.yaml").read_text())
    months, words = config["evidence"]["training_months"]["my_region"], " ".join(printed.split())
    assert f"12 rules, each trained on one month ({', '.join(months[:3])} or {months[3]})" in words
    assert "to 2020-11" in words and "within 50 km" in words
    assert (tmp_path / "results/methods.txt").read_text() in printed
    (figure,) = re.findall(r"\S+\.png", printed)
    assert (tmp_path / figure).exists()
    evidence = pd.read_csv(tmp_path / "results/evidence.csv")
    assert ("impossible magnitudes" in words) >= (evidence["largest_predicted"].max() > 10)

    for name in (f"{months[0]}_seed_0", f"{months[3]}_seed_2"):
        (rule,) = tmp_path.glob(f"results/runs/*/full/evidence/own_regions_my_region/{name}.json")
        box = config["regions"]["my_region"]
        alone = gprl.judge(tmp_path / "events.csv", box, rule, end="2020-11").summary
        assert f"{name} {alone['hits']} of {alone['targets']} " in words

    counts, why = map(json.loads, folder.shell(walk_through("sh")[2]).stdout.splitlines())
    assert (counts["rules"], counts["observed"]) == (12, None)
    assert (tmp_path / "next.png").exists() and (tmp_path / why["report"]).exists()
    assert "Nothing to be done" in folder.run("snakemake", "-n").stdout
