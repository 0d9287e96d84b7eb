from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gprl
from gprl.core import storage
from gprl.core.errors import InputError
from gprl.epochs.files import read_epochs
from gprl.index.compute import compute_index
from gprl.index.model import read_index
from gprl.prediction.one_frame import predict_frame, read_prediction
from gprl.report.pages import write_page
from gprl.rule.files import read_rule_file
from gprl.training.generation import load_prior

TABLE = pd.DataFrame({"x": np.random.default_rng(0).random(5000)})


def test_files_of_format_version_1_still_open_whole():
    """These files are never made again: they stand for what users have stored."""
    folder = Path(__file__).parents[1] / "data/format_1"
    catalog, index = (
        gprl.load_catalog(folder / "catalog.parquet"),
        read_index(folder / "index.parquet"),
    )
    epochs = read_epochs(folder / "epochs", range(10000, 10004))
    pd.testing.assert_frame_equal(epochs.events, catalog.events[list(epochs.events)])
    np.testing.assert_allclose(
        compute_index(catalog, index.frame, index.settings).fields, index.fields, atol=1e-12
    )
    rule, prior = gprl.load_rule(folder / "rule.json"), load_prior(folder / "rule.json")
    assert any(np.allclose(each, rule.parameters) for each in prior.lattice.decode(prior.levels))
    prediction = predict_frame([rule], index, catalog.events)
    pd.testing.assert_frame_equal(prediction.cells, read_prediction(folder / "cells.parquet").cells)
    assert prediction.summary["cost"] == pytest.approx(
        read_rule_file(folder / "rule.json")["trained"]["cost"]
    )


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data[:-100],
        lambda data: b"",
        lambda data: data[:9000] + bytes([data[9000] ^ 1]) + data[9001:],
    ],
    ids=["cut off", "empty", "one bit flipped"],
)
def test_a_damaged_table_is_named(tmp_path, spoil):
    path = tmp_path / "table.parquet"
    storage.write_table(path, "index", TABLE, {})
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(InputError, match=r"table\.parquet is damaged"):
        storage.read_table(path, "index")


def test_a_newer_table_or_one_of_another_kind_is_named(tmp_path, monkeypatch):
    path = tmp_path / "table.parquet"
    with monkeypatch.context() as patch:
        patch.setattr(storage, "FORMAT_VERSION", storage.FORMAT_VERSION + 1)
        storage.write_table(path, "index", TABLE, {})
    with pytest.raises(InputError, match="upgrade gprl"):
        storage.read_table(path, "index")
    with pytest.raises(InputError, match="not a gprl epoch file"):
        storage.read_table(path, "epoch")


def test_an_interrupted_folder_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), storage.atomic(tmp_path / "epochs") as scratch:
        storage.write_text(scratch / "one", "1")
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())


def test_users_text_stays_text(tmp_path):
    storage.write_csv(
        tmp_path / "t.csv", pd.DataFrame({"name": ["=1+1", "-2.5", 'a,"b"'], "x": -1.0})
    )
    assert pd.read_csv(tmp_path / "t.csv").to_numpy().tolist() == [
        ["'=1+1", -1],
        ["-2.5", -1],
        ['a,"b"', -1],
    ]
    write_page(tmp_path / "page.html", "page.html", "<script>x</script>.csv", quick=False)
    assert "&lt;script&gt;x&lt;/script&gt;.csv" in (tmp_path / "page.html").read_text()
