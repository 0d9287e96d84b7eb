"""How often `gprl run ablations` calls a variant better, for variants of known worth.

Real rules are trained on Taiwan, as `gprl init` sets it up. A trial draws three seeds a month for
the study, and three for one variant. Trials share their rules and earthquakes, so they are not
independent. tests/studies/test_variants.py has made-up forecasters on new earthquakes each time.
"""

import logging
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from gprl.catalog.load import load_world
from gprl.catalog.model import read_catalog, select, write_catalog
from gprl.core.grid import Box
from gprl.judging.targets import find_targets
from gprl.plan.build import make_plan
from gprl.studies.batch import train_batch
from gprl.studies.evidence.planting import plant_before
from gprl.studies.own_design import SEEDS
from gprl.studies.score_table import score_rules
from gprl.studies.variants import compare_variants

BOX, THRESHOLD = Box(119, 123, 21, 26, 0, 70), 5.5
MONTHS = ["1990-07", "1990-09", "1990-12", "1991-01"]
TRIALS, POOL_SEEDS, FIELDS, PLANTINGS = 240, 15, 12, 3
SAME = "The same rule, with other seeds"


def known_variants(folder: Path) -> dict[str, list[dict]]:
    """By kind, the settings of each copy, which has its own seeds, and noise or planting."""
    real, random = read_catalog(folder / "real.parquet"), np.random.default_rng(1)
    months = range(real.info.first_epoch + 1, real.info.last_epoch + 1)
    targets = find_targets(real.events, BOX, months, THRESHOLD)
    x, y = np.meshgrid(np.arange(119.05, 123, 0.1), np.arange(21.05, 26, 0.1))
    noise, planted = [], []
    for copy in range(FIELDS):
        field = {"longitude": x.ravel(), "latitude": y.ravel(), "noise": random.random(x.size)}
        pd.DataFrame(field).to_csv(file := folder / f"noise_{copy}.csv", index=False)
        factors = ["energy", "power", "vorticity", "noise"]
        noise.append(
            {"shape": {"factors": factors, "fields": [{"name": "noise", "file": str(file)}]}}
        )
    for copy in range(PLANTINGS):
        file = folder / f"planted_{copy}.parquet"
        write_catalog(file, plant_before(real, targets, BOX, 3, copy, (4.5, 4.5)))
        planted.append({"catalog": str(file)})
    return {
        "A field of noise as a fourth factor": noise,
        "No penalty on alarms, so it alarms widely": [{"training": {"alarm_penalty": 0}}],
        "A catalog with three planted foreshocks to a target": planted,
    }


def outcomes_of(folder: Path, number: int, variant: dict, seeds: int) -> pd.DataFrame:
    logging.disable()
    training = variant.get("training", {}) | {"seed": 1000 * (number + 5)}
    plan = make_plan(
        {
            "catalog": str(folder / "real.parquet"),
            "regions": {"taiwan": BOX.edges},
            "index": {"step": [0.1, 0.1, 10], "events_per_epoch": 2},
            "cost": {"threshold": THRESHOLD},
            "evidence": {
                "regions": ["taiwan"],
                "training_months": {"taiwan": MONTHS},
                "default": {"seeds": seeds},
            },
            "ablations": {"variants": [variant | {"name": f"v{number}", "training": training}]},
        }
    )
    rows, files = plan.rows("variants"), {}
    own = variant.get("catalog", plan.config["catalog"])
    for batch in dict.fromkeys(row.batch for row in rows):
        files |= train_batch(plan.batch(batch), own, str(folder), "")
    return score_rules(read_catalog(own), rows, files, read_catalog(plan.config["catalog"]))[1]


def two_draws(pool: pd.DataFrame, random: np.random.Generator) -> list[pd.DataFrame]:
    """Two sets of rules that share none."""
    by_month = pool.groupby("training_month")["rule"].unique()
    drawn = np.array([random.choice(rules, (2, SEEDS), replace=False) for rules in by_month])
    return [pool[pool["rule"].isin(drawn[:, side].ravel())] for side in range(2)]


def main() -> None:
    with tempfile.TemporaryDirectory() as name, ProcessPoolExecutor() as workers:
        folder = Path(name)
        write_catalog(folder / "real.parquet", select(load_world(), BOX))
        pool = workers.submit(outcomes_of, folder, 0, {}, POOL_SEEDS)
        numbers = iter(range(1, 100))
        copies = {
            kind: [workers.submit(outcomes_of, folder, next(numbers), each, SEEDS) for each in own]
            for kind, own in known_variants(folder).items()
        }
        pool = pool.result().query("near_km == 50")
        copies = {kind: [each.result() for each in own] for kind, own in copies.items()}
    random = np.random.default_rng(0)
    print(f"| ComCat of Taiwan, {TRIALS} trials | Better | Worse | Mean difference, in points |")
    print("| --- | --- | --- | --- |")
    for kind in (SAME, *copies):
        rows = []
        for trial in range(TRIALS):
            study, others = two_draws(pool, random)
            variant = others if kind == SAME else copies[kind][trial % len(copies[kind])]
            rows.append(compare_variants(study, {kind: variant}))
        table = pd.concat(rows)
        verdicts = Counter(table["verdict"])
        shares = " | ".join(f"{verdicts[each] / TRIALS:.1%}" for each in ("better", "worse"))
        print(f"| {kind} | {shares} | {100 * table['difference'].mean():+.1f} |")


if __name__ == "__main__":
    main()
