import hashlib
import json
import re

import numpy as np
import pandas as pd
import pytest
from running import doc_blocks
from synthetic import catalog_of, clustered_catalog

import gprl
from gprl.catalog.model import make_catalog, write_catalog
from gprl.cli.main import main
from gprl.core.errors import InputError
from gprl.core.grid import Box, Grid
from gprl.rule import quantities
from gprl.rule.field_table import on_grid
from gprl.rule.user_field import UserField

BOX = [179, 181, -21, -19, 0, 10]
GRID = Grid(Box.parse(BOX))
SMALL = {"index": {"history_epochs": 24, "events_per_epoch": 2}}


def write_field(path, value, step=0.1, depths=None, east=181):
    axes = [np.arange(179 + step / 2, east, step), np.arange(-21 + step / 2, -19, step)]
    names = ["longitude", "latitude", "depth"][: 2 + bool(depths)]
    table = pd.MultiIndex.from_product(axes + [depths] * bool(depths), names=names).to_frame()
    table["value"] = value(*table.to_numpy().T)
    table.assign(longitude=(table["longitude"] + 180) % 360 - 180).to_csv(path, index=False)
    return str(path)


@pytest.mark.parametrize(("step", "error"), [(0.1, 1e-9), (0.02, 1e-9), (0.5, 0.61)])
def test_a_plane_is_put_on_the_grid_across_the_date_line(tmp_path, step, error):
    file = write_field(tmp_path / "f.csv", lambda x, y: x + 2 * y, step)
    longitude, latitude, _ = GRID.centres
    found = on_grid(UserField("f", file), GRID)
    np.testing.assert_allclose(found, longitude + 2 * latitude, rtol=0, atol=error)


def test_a_field_with_depths_differs_by_layer_and_must_reach_them(tmp_path):
    file = write_field(tmp_path / "f.csv", lambda x, y, z: z, 0.5, depths=[2, 7])
    np.testing.assert_array_equal(on_grid(UserField("f", file), GRID), GRID.centres[2] - 0.5)
    with pytest.raises(
        InputError, match=r"does not cover 50\.0% .* first at \(179.05, -20.95, 12.5\)"
    ):
        on_grid(UserField("f", file), Grid(Box.parse([*BOX[:5], 20])))


def test_uncovered_cells_are_refused_or_filled_as_the_user_says(tmp_path):
    file = write_field(tmp_path / "half.csv", lambda x, y: x, east=180)
    with pytest.raises(InputError, match=r"half\.csv does not cover .* `fill`"):
        on_grid(UserField("f", file), GRID)
    far = GRID.centres[0] > 180.2
    assert set(on_grid(UserField("f", file, fill=-7), GRID)[far]) == {-7}
    for settings in ({"fill": "nearest"}, {"reach_km": 200}):
        np.testing.assert_allclose(on_grid(UserField("f", file, **settings), GRID)[far], 179.95)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y,z\n1,2,3", "has the columns x, y, z"),
        ("lon,lat,a,b\n1,2,3,4", "`column` can name"),
        ("lon;lat;q\n1;2;3\n1;2;hot", "row 2 under the header: 'hot' is not a value"),
        ("lon lat q\n-20 179 3", "'179' is not a latitude"),
        ("lon,lat,q\n1,2,", "no row with a value"),
        ("", "is not a table"),
    ],
)
def test_a_bad_table_is_named(tmp_path, text, words):
    (tmp_path / "f.csv").write_text(text)
    with pytest.raises(InputError, match=rf"f\.csv.*{re.escape(words)}"):
        on_grid(UserField("f", str(tmp_path / "f.csv")), GRID)


@pytest.fixture
def planted(tmp_path):
    """A month whose events lie on the few hot cells of a field, far from the history's clusters."""

    def heat(x, y):
        return 60 + 40 * np.exp(-((x - 180.65) ** 2 + (y + 19.35) ** 2) / 0.1)

    hot = heat(*GRID.centres[:2]) > 90
    month = catalog_of(
        [10024] * hot.sum(), *np.array(GRID.centres)[:, hot], [4.5] * hot.sum(), 0, 0
    )
    history = clustered_catalog([179, 180, -21, -20, 0, 10], 10000, 10023)
    catalog = make_catalog(pd.concat([history.events, month.events]), "planted", last_epoch=10025)
    return catalog, {"name": "heat", "file": write_field(tmp_path / "heat.csv", heat)}, hot


def test_events_that_follow_a_field_are_fitted_with_it_and_not_without(planted):
    catalog, field, hot = planted
    training = {"population": 5000, "generations": 20, "rounds": 2, "alarm_penalty": 0.1}
    overlap = {}
    for factors in (["energy", "heat"], ["energy", "power", "vorticity"]):
        shape = {"factors": factors, "fields": [field]}
        rule = gprl.train(catalog, BOX, 10024, shape=shape, training=training, **SMALL).rule
        alarmed = gprl.predict(catalog, BOX, 10024, rule).cells["predicted"] > 3.49
        overlap[factors[1]] = (alarmed & hot).sum() / (alarmed | hot).sum()
    assert overlap["heat"] > 0.8
    assert overlap["power"] < 0.3


def test_the_rule_records_its_field_and_notices_a_change(planted, tmp_path, capsys):
    catalog, field, _ = planted
    write_catalog(tmp_path / "events.parquet", catalog)
    frame = ["--catalog", tmp_path / "events.parquet", "--box", *BOX, "--target", 10024]
    command = ["train", *frame, "--history-epochs", 24, "--population", 50, "--generations", 2]
    command += ["--factors", "heat", "laplacian", "--field", f"heat={field['file']}"]
    main(list(map(str, [*command, "-o", rule := tmp_path / "rule.json"])))
    (stored,) = json.loads(rule.read_text())["shape"]["fields"]
    content = (tmp_path / "heat.csv").read_bytes()
    assert stored["checksum"] == hashlib.sha256(content).hexdigest()
    assert stored["range"] == pytest.approx([60, 100])
    assert "with 60 to 100 scaled to 0 to 1" in str(gprl.load_rule(rule))
    cells = gprl.predict(catalog, BOX, 10024, rule).cells
    assert list(cells)[-2:] == ["heat", "laplacian"]

    (tmp_path / "heat.csv").write_bytes(content + b"0,0,1\n")
    with pytest.raises(InputError, match=r"heat\.csv has changed since"):
        gprl.predict(catalog, BOX, 10024, rule)
    (tmp_path / "moved.csv").write_bytes(content)
    moved = {"fields": [{"name": "heat", "file": str(tmp_path / "moved.csv")}]}
    pd.testing.assert_frame_equal(gprl.predict(catalog, BOX, 10024, rule, shape=moved).cells, cells)


def test_the_quantity_that_the_docs_add_trains_and_predicts(planted, monkeypatch):
    function, entry = doc_blocks("factors.md", "python")
    names = dict(vars(quantities))
    exec(function, names)
    for name, quantity in eval("{" + entry + "}", names).items():
        monkeypatch.setitem(quantities.QUANTITIES, name, quantity)
    settings = {"shape": {"factors": ["energy", "growth"]}, **SMALL}
    size = {"population": 60, "generations": 3}
    training = gprl.train(planted[0], BOX, 10024, training=size, **settings)
    prediction = gprl.predict(planted[0], BOX, 10024, training.rule)
    cells = prediction.cells
    np.testing.assert_allclose(cells["growth"], cells["power"] / (cells["energy"] + 0.1))
    assert prediction.summary["cost"] == training.generation.history[-1]["cost"]
    assert "F_G(sigmoid(7.389 G))" in str(training.rule)
