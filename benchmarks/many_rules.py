"""Print the seconds needed to train COUNT small rules and score them on every later month."""

import sys
import time

from measure import SOUTH

from gprl.catalog.load import load_catalog
from gprl.catalog.model import write_catalog
from gprl.plan.build import make_plan
from gprl.studies.batch import train_batch
from gprl.studies.score_table import score_rules


def seconds(count: int) -> float:
    experiment = {"name": "own", "train": {"region": "box", "target": "2019-07"}}
    config = {
        "regions": {"box": SOUTH.edges},
        "experiments": [experiment],
        "seeds": {"experiments": ["own"], "count": count, "search": "ranked"},
        "controls": {"experiments": ["own"]},
    }
    rows, start = make_plan(config).rows("seeds"), time.perf_counter()
    files = train_batch(rows, "catalog.parquet", f"rules_{start}", "")
    scores, _ = score_rules(catalog, rows, files)
    assert scores.query("role == 'control'")["rule"].nunique() == count
    return time.perf_counter() - start


if __name__ == "__main__":
    catalog = load_catalog()
    write_catalog("catalog.parquet", catalog)
    seconds(1)  # compiles
    print(seconds(int(sys.argv[1])))
