"""The whole chain against values that another program calculated by brute force."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gprl
from gprl.core.grid import Box
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.prediction.one_frame import predict_frame
from gprl.rule.cost import score
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.training.genome import Lattice
from gprl.training.kernel.scorer import CompiledScorer
from gprl.training.settings import TrainingSettings, TrainingSetup

REFERENCE = json.loads((Path(__file__).parents[1] / "data/reference_values.json").read_text())


@pytest.fixture(
    scope="module", params=REFERENCE["cases"], ids=lambda case: f"{case['catalog']}{case['box'][0]}"
)
def solved(request):
    case = request.param
    source = case["catalog"]
    if source != "bundled":
        source = request.getfixturevalue("shared") / "catalogs" / source
    catalog, settings = gprl.load_catalog(source), IndexSettings()
    index = compute_index(catalog, settings.frame(Box.parse(case["box"]), 10474), settings)
    return case, index, predict_frame([gprl.load_rule()], index, catalog.events)


def test_the_published_rule(solved):
    case, index, prediction = solved
    summary, expected = prediction.summary, case["published_rule"]
    for key in ("events_used", "observed_cells", "events_per_epoch"):
        assert summary[key] == case[key]
    assert summary["alarm_cells"] == expected["alarm_cells"]
    assert summary["peak"] == pytest.approx(expected["peak"], abs=1e-5)
    assert summary["cost"] == pytest.approx(expected["cost"], abs=1e-6)
    assert summary["baselines"]["everywhere"]["cost"] == pytest.approx(
        case["cost_of_m4_everywhere"], abs=1e-6
    )
    cells = pd.DataFrame(expected["cells"]).set_index("cell")
    np.testing.assert_allclose(
        index.value[:, cells.index].T, cells.pop("index").tolist(), rtol=1e-6
    )
    np.testing.assert_allclose(prediction.cells.loc[cells.index, cells.columns], cells, rtol=1e-5)


def test_eight_organisms_in_numpy_and_in_the_kernel(solved):
    case, index, prediction = solved
    rule, observed = gprl.load_rule(), prediction.cells["observed"].to_numpy()
    lattice = Lattice.over_full_ranges(rule.parameter_names, TrainingSettings())
    organisms = lattice.decode(np.array(REFERENCE["organism_levels"]))
    expected = pd.DataFrame(case["organisms"])

    plain = [
        score(apply_rule(Rule(each), index).magnitude, observed, index.frame.grid, rule.cost)
        for each in organisms
    ]
    assert [each.alarm_cells for each in plain] == expected["alarm_cells"].tolist()
    np.testing.assert_allclose([each.cost for each in plain], expected["cost"], atol=1e-6)
    *_, costs, alarms = CompiledScorer(index, observed, TrainingSetup())(organisms)
    np.testing.assert_allclose(costs, expected["cost"], atol=1e-4)
    np.testing.assert_allclose(alarms, expected["alarm_cells"], atol=2)
