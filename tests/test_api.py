"""The public functions, and the objects that they take and return."""

import doctest
import inspect
import json
import pkgutil
import shutil
import subprocess
import sys

import matplotlib as mpl
import numpy as np
import pytest
from running import ROOT

import gprl

PUBLIC = [getattr(gprl, name) for name in gprl.__all__]
FUNCTIONS = [public for public in PUBLIC if inspect.isfunction(public)]
BOX = [-118, -117, 35, 36.2, 0, 15]


@pytest.mark.parametrize("public", PUBLIC, ids=lambda public: public.__name__)
def test_every_parameter_is_documented_and_the_example_runs(public, tmp_path, monkeypatch):
    text = inspect.getdoc(public)
    section = text.split("Parameters\n----------\n")[1].split("\n\n")[0]
    documented = [
        line.split(" : ")[0].strip("*") for line in section.splitlines() if line[0] != " "
    ]
    assert documented == list(inspect.signature(public).parameters)
    assert f".{public.__name__}\n" in (ROOT / "docs/api.md").read_text()

    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(text, {}, public.__name__, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted > 1
    assert failed == 0


def test_the_functions_are_listed_before_they_are_loaded():
    code = "import sys, gprl; print('predict' in dir(gprl), 'pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "True",
        "False",
    ]


@pytest.mark.parametrize(
    "path",
    [
        "catalog.info:CatalogInfo",
        "catalog.load:load_catalog",
        "catalog.model:Catalog",
        "catalog.options:DownloadOptions",
        "catalog.options:ReadOptions",
        "epochs.frame:Frame",
        "errors:InputError",
        "index.settings:IndexSettings",
        "rule.cost:Score",
        "rule.model:Rule",
        "rule.settings:CostSettings",
        "rule.settings:RuleShape",
        "training.generation:Generation",
        "training.genome:Lattice",
        "training.train:Training",
    ],
)
def test_a_released_name_keeps_its_import_path(path):
    assert pkgutil.resolve_name(f"gprl.{path}").__name__ == path.split(":")[1]


def test_a_rule_loads_from_the_package_alone(tmp_path):
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "src/gprl", tmp_path / "deep/down/gprl", ignore=ignore)
    code = "import gprl; print(gprl.__file__, gprl.load_rule().parameters[0])"
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path / "deep/down")
    assert output.decode().split() == [str(tmp_path / "deep/down/gprl/__init__.py"), "1.74118"]


def test_a_plot_names_its_catalog_and_leaves_the_notebooks_style_alone(bundled):
    before = dict(mpl.rcParams.copy())
    figure = gprl.predict(bundled, BOX, "2019-07").plot()
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert any("bundled ComCat" in text.get_text() for text in figure.texts)
    assert mpl.rcParams["font.size"] == before["font.size"] == mpl.rcParamsDefault["font.size"]


def test_xarray_finds_an_event_by_its_coordinates(bundled):
    pytest.importorskip("xarray")
    cells = gprl.predict(bundled, BOX, "2019-07").to_xarray()
    assert dict(cells.sizes) == {"depth": 3, "latitude": 12, "longitude": 10}
    ridgecrest = {"longitude": -117.599, "latitude": 35.77, "method": "nearest"}
    assert cells["observed"].sel(depth=8, **ridgecrest) == 7.1
    assert "bundled ComCat" in json.dumps(cells.attrs)
    forecast = gprl.forecast(bundled, BOX[:4], "2019-08", model="last_month")
    rates = forecast.to_xarray()["rate"]
    assert rates.sel(**ridgecrest) > 10 * np.median(rates)


def test_a_missing_extra_is_named(bundled, monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(ImportError, match=r"gprl\[xarray\]"):
        gprl.predict(bundled, BOX, "2019-07").to_xarray()
