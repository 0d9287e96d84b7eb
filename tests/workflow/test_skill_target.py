import subprocess
import sys

import pandas as pd
import pytest
import yaml
from forecasting.simulation import simulate

from gprl.core.config import WORKFLOW_ROOT
from gprl.forecasting.forecasts import read_forecasts


@pytest.mark.slow
def test_the_target_runs_on_a_users_own_catalog_region_and_experiment(tmp_path):
    simulate(0, (179.5, 180.5, -18, -17), 60, 3).to_csv(tmp_path / "<b id=1>fiji.csv", index=False)
    config = {
        "catalog": "<b id=1>fiji.csv",
        "quick": True,
        "regions": {"fiji": [179.5, 180.5, -18, -17, 0, 20]},
        "index": {"history_epochs": 24},
        "experiments": [{"name": "own", "train": {"region": "fiji", "target": "2003-06"}}],
        "skill": {
            "box": "auto",
            "rules": ["published", "own"],
            "test_starts": ["2004-01", "2019-11"],
            "export_months": ["2004-03"],
        },
    }
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(config))
    command = [sys.executable, "-m", "snakemake", "skill", "--cores", "1"]
    done = subprocess.run(
        [*command, "-s", WORKFLOW_ROOT / "Snakefile"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr

    folder = tmp_path / "results" / "skill"
    scores = pd.read_csv(folder / "scores.csv", index_col=False)
    assert ",".join(scores).startswith("model,period,events,gain,gain_low,gain_high,area_skill")
    assert scores["note"].notna().tolist() == [False] * 7 + [True, False]
    forecasts = read_forecasts(folder / "forecasts" / "all_months.parquet")
    totals = [rates.sum() for rates in forecasts.maps.values()]
    assert totals == pytest.approx(scores["expected"].tolist(), rel=1e-4)
    assert (folder / "forecasts" / "own_2004-03.dat").exists()
    page = (folder / "report.html").read_text()
    assert page.count("<svg") == 10
    assert "&lt;b id=1&gt;fiji" in page
    assert "<b id" not in page
