"""Real files from other projects, against the answers that are recorded beside them."""

import json

import pandas as pd
import pytest

from gprl.catalog.load import load_catalog
from gprl.cli.main import main
from gprl.core.errors import InputError

NO_EARTHQUAKES = {"comcat_header_only.csv": "no rows", "quakeml_usgs.xml": "not an earthquake"}
ANSWERS_TO_QUESTIONS = {"date_of_record_beside_calendar.csv": ["--columns", "date=none"]}
DEPTH_UNITS = {
    "fdsn_text_darfield_metres.csv": "m",
    "seismostats_sed.csv": "m",
    "quakeml_iris_km_depth.xml": "m",  # the recorded answer follows the standard
}


def test_each_sample_gives_its_answer_or_names_the_cause(shared):
    folder = shared / "formats" / "samples"
    answers = pd.read_csv(folder / "SOURCES.tsv", sep="\t")
    assert len(answers) >= 15
    for answer in answers.itertuples():
        path = folder / answer.file
        if answer.file in NO_EARTHQUAKES | DEPTH_UNITS:
            with pytest.raises(InputError, match=NO_EARTHQUAKES.get(answer.file, "depth_unit")):
                load_catalog(path)
        if answer.file in NO_EARTHQUAKES:
            continue
        catalog = load_catalog(path, {"depth_unit": DEPTH_UNITS.get(answer.file)})
        assert catalog.info.events + sum(catalog.left_out.values()) == answer.n_events, path
        time = pd.Timestamp(answer.first_time_utc)
        (event,) = catalog.events[catalog.events["time"] == time].itertuples()
        expected = (answer.first_lat, answer.first_lon, answer.first_depth_km, answer.first_mag)
        assert (event.latitude, event.longitude, event.depth, event.mag) == pytest.approx(expected)


@pytest.mark.parametrize("collection", ["cases", "agencies"])
def test_agency_files_give_their_recorded_events(shared, tmp_path, collection):
    pytest.importorskip("obspy")
    folder, output = shared / "formats" / collection, tmp_path / "events.parquet"
    answers = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    if "isc_isf.txt" in answers:  # its recorded earliest event is typed km, a known mine explosion
        second = ["2024-09-10T00:25:55.18Z", 18.5549, 49.8293, 1.0, 1.0]
        answers["isc_isf.txt"] |= {"n_events": 1, "earliest": second}
    for name, answer in answers.items():
        flags = [*answer["flags"], *ANSWERS_TO_QUESTIONS.get(name, [])]
        main(["catalog", str(folder / name), "-o", str(output), *flags])
        events, expected = pd.read_parquet(output), answer.get("events") or [answer["earliest"]]
        assert len(events) == answer.get("n_events", len(expected)), name
        for event, (time, *values) in zip(events.itertuples(index=False), expected, strict=False):
            assert event.time == pd.Timestamp(time), name
            assert list(event[1:5]) == pytest.approx(values, abs=0.005), name
