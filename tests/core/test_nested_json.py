"""Deeply nested JSON is bad input, wherever it is read."""

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from gprl.catalog.load import load_catalog
from gprl.core.errors import InputError
from gprl.forecasting.region import region_settings
from gprl.rule.files import load_rule, rule_path


@pytest.fixture(params=[500, 100_000], ids=["parses", "overflows the parser"])
def deep(request):
    return "[" * request.param + "]" * request.param


def test_a_rule(tmp_path, deep):
    text = rule_path("published").read_text().replace("{", f'{{"trained": {deep},', 1)
    (tmp_path / "rule.json").write_text(text)
    with pytest.raises(InputError, match=r"rule\.json is nested over 50 levels deep"):
        load_rule(tmp_path / "rule.json")


def test_a_polygon(tmp_path, deep):
    (tmp_path / "area.json").write_text(f'{{"type": "Polygon", "coordinates": {deep}}}')
    with pytest.raises(InputError, match=r"area\.json is not GeoJSON"):
        region_settings(box=None, polygon=tmp_path / "area.json", cells=None)


def test_a_geojson_catalog(tmp_path, deep):
    (tmp_path / "events.json").write_text(f'{{"properties": {{"mag": {deep}}}}}')
    with pytest.raises(InputError, match=r"events\.json"):
        load_catalog(tmp_path / "events.json")


def test_parquet_metadata(tmp_path, deep):
    pq.write_table(pa.table({"a": [1]}, metadata={"gprl": deep}), tmp_path / "events.parquet")
    with pytest.raises(InputError, match=r"events\.parquet is nested over 50 levels deep"):
        load_catalog(tmp_path / "events.parquet")
