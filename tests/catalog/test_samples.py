"""Real files from other projects, against the answers that are recorded beside them."""

import pandas as pd
import pytest

from gprl.catalog.load import load_catalog
from gprl.errors import InputError

NO_EARTHQUAKES = {"comcat_header_only.csv": "no rows", "quakeml_usgs.xml": "not an earthquake"}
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
