"""`gprl catalog`, and what the Snakefile learns about a source without reading it."""

import json
import re
import subprocess
import sys
from dataclasses import asdict, fields
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
import yaml
from catalog.writers import assert_same, random_events

from gprl.catalog.load import load_catalog
from gprl.catalog.model import read_catalog
from gprl.catalog.options import DownloadOptions, ReadOptions
from gprl.catalog.sources import (
    BUNDLED_FILE,
    check_downloaded,
    declared_span,
    folder_name,
    service_url,
)
from gprl.cli.main import main
from gprl.core.errors import InputError
from gprl.core.grid import Box

ROOT = Path(__file__).parents[2]
SMALL = """time,lat,lon,depth,ML,Mw
2020-01-15T12:00Z,-17,179.5,10,3.0,1
2020-04-15T12:00Z,-17,-179.5,10,2.5,1
2020-04-16T12:00Z,-17,-170,10,4.0,1
2020-06-30T23:59:59Z,-17,179,10,5.0,1
2020-07-01T00:00Z,-17,179,10,6.0,1
"""


@pytest.fixture
def gprl(tmp_path, monkeypatch, capsys):
    """Run the command in a folder that holds small.csv; give its summary, or its error."""
    monkeypatch.chdir(tmp_path)
    Path("small.csv").write_text(SMALL)

    def gprl(arguments):
        try:
            main(["catalog", *arguments.split()])
        except SystemExit as stop:
            assert stop.code == 2
            return capsys.readouterr().err
        return json.loads(capsys.readouterr().out)

    return gprl


def test_box_months_and_summary(gprl):
    box = "--box 178 -178 -20 -15 0 20"
    summary = gprl(f"small.csv --columns mag=ML {box} --start 2019-01 --end 2020-06 -o cut.parquet")
    assert pd.read_parquet("cut.parquet")["mag"].tolist() == [3.0, 2.5, 5.0]
    assert summary["left_out"] == {"outside the months": 1, "outside the box": 1}
    assert (summary["first_month"], summary["last_month"]) == ("2020-01", "2020-06")
    assert summary["empty_stretches"] == [["2020-02", "2020-03"], ["2020-05", "2020-05"]]
    assert (summary["events"], summary["empty_months"], summary["smallest_magnitude"]) == (
        3,
        3,
        2.5,
    )


def test_a_saved_catalog_keeps_its_name_and_span_even_when_empty(gprl):
    for cut, events in (("--min-magnitude 6", 1), ("--box 0 1 0 1 0 1", 0)):
        summary = gprl(f"small.csv --columns mag=ML {cut} -o saved.parquet")
        assert (summary["events"], summary["months"]) == (events, 7)
        assert gprl("saved.parquet") == summary


def test_a_damaged_or_newer_saved_catalog_is_named(gprl):
    gprl("small.csv --columns mag=ML -o saved.parquet")
    table = pq.read_table("saved.parquet")
    pq.write_table(table.slice(1), "edited.parquet")
    assert "edited.parquet is damaged" in gprl("edited.parquet")
    about = {**json.loads(table.schema.metadata[b"gprl"]), "format_version": 99}
    pq.write_table(table.replace_schema_metadata({"gprl": json.dumps(about)}), "newer.parquet")
    assert "newer.parquet has format version 99" in gprl("newer.parquet")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.csv", "there is no catalog file absent.csv"),
        ("small.csv -o small.csv", "one of the files to read"),
        ("small.csv bundled", "only files and folders can be joined"),
        ("small.csv --columns ML", "takes ROLE=NAME"),
        ("small.csv --columns size=ML", "has 'size'"),
        ("small.csv --columns mag=4,depth=4", "gives '4' two roles"),
        ("small.csv --encoding klingon", "klingon) is unknown"),
        ("small.csv --time-zone Mars/Olympus", "Olympus) is unknown"),
        ("small.csv --start 2020-05 --end 2020-01", "is after --end"),
        ("small.csv --columns mag=ML --start 2021-01", "covers 2020-01 to 2020-07"),
    ],
)
def test_mistakes_get_one_line(gprl, arguments, message):
    error = gprl(arguments)
    assert message in error and error.count("\n") == 1
    assert Path("small.csv").read_text() == SMALL


def test_a_service_is_asked_for_the_box_and_months(gprl, serve, waits):
    events = random_events(40, west=10, south=40)
    service = serve(events)
    gprl(f"{service.url} --box 10 15 40 50 0 20 --start 2019-03 --end 2019-11 -o got.parquet")
    inside = events["time"].between("2019-03-01", "2019-12-01") & (events["longitude"] < 15)
    assert_same(read_catalog("got.parquet"), events[inside & events["depth"].between(0, 20)])
    assert service.queries()[0]["maxlongitude"] == "15"


def test_the_bundled_catalog_is_read_whole():
    # Before 3.1, pandas' own parser can be off in the last bit.
    exactly = dict.fromkeys(["longitude", "latitude", "depth", "mag"], float)
    expected = pd.read_csv(BUNDLED_FILE, parse_dates=["time"], converters=exactly)
    catalog = load_catalog()
    assert_same(catalog, expected)
    assert declared_span({}) == (catalog.info.first_epoch, catalog.info.last_epoch)


def test_folder_names_are_safe_and_distinct():
    sources = [
        *("bundled", "comcat", "./comcat", "a/x.csv", "b/x.csv", ["a/x.csv", "b/x.csv"], ".."),
        *("$(x) {y}.csv", "地震.csv", "x" * 300, "http://127.0.0.1:1", "http://127.0.0.1:2"),
    ]
    names = [folder_name({"catalog": source}) for source in sources]
    assert names[:2] == ["bundled", "comcat"] and len(set(names)) == len(names)
    assert all(re.fullmatch(r"\w[\w-]{0,48}", name, re.ASCII) for name in names)


@pytest.mark.parametrize("tail", ["", "/", "/fdsnws/event/1", "/fdsnws/event/1/query"])
def test_a_service_may_be_named_by_its_host(tail):
    assert service_url(f"http://127.0.0.1{tail}") == "http://127.0.0.1/fdsnws/event/1/"


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"catalog": 7}, "give bundled, comcat"),
        ({"catalog": "ftp://127.0.0.1"}, "not the base URL"),
        ({"catalog": "http://127.0.0.1/query?format=csv"}, "not the base URL"),
        ({"catalog": "http://me:word@127.0.0.1"}, "holds a login"),
        ({"catalog_options": {"depth_units": "m"}}, "no key 'depth_units'"),
        ({"catalog_options": {"depth_unit": "ft"}}, "must be km or m"),
        ({"download": {"box": [0, 10, 50, 40]}}, "inverted"),
        ({"download": {"start": "2019-11"}}, "after its end"),
        ({"download": {"end": "2019"}}, "is not a month"),
        ({"download": {"retries": "many"}}, "wrong type"),
    ],
)
def test_bad_settings_are_found_before_any_work(config, message):
    with pytest.raises(InputError, match=message):
        declared_span(config)


def test_a_region_must_lie_inside_the_download():
    config = {"download": {"box": [170, -170, -40, -10]}}
    for edges in ([170, 190, -40, -10], [-179, -170, -30, -20]):
        check_downloaded(config, "tonga", Box.parse([*edges, 0, 20]))
    for edges in ([169, 180, -30, -20], [-179, -169, -30, -20], [175, 180, -41, -20]):
        with pytest.raises(InputError, match=r"tonga .* outside download\.box"):
            check_downloaded(config, "tonga", Box.parse([*edges, 0, 20]))


def test_the_default_download_is_the_papers_478_months():
    assert declared_span({"catalog": "comcat"}) == (10000, 10477)


def test_config_schema_and_package_agree():
    config = yaml.safe_load((ROOT / "config.yaml").read_text())
    schema = yaml.safe_load((ROOT / "src/gprl/schemas/catalog.schema.yaml").read_text())
    for block, kind in (("catalog_options", ReadOptions), ("download", DownloadOptions)):
        assert config[block] == json.loads(json.dumps(asdict(kind())))
        assert set(schema["properties"][block]["properties"]) == {f.name for f in fields(kind)}


def test_naming_a_source_imports_nothing_heavy():
    code = "import sys, gprl.cli.catalog; print({'pandas', 'pyarrow', 'requests'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
