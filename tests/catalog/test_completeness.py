import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from gprl.catalog.completeness import estimate_completeness
from gprl.catalog.model import make_catalog
from gprl.catalog.summary import summarise


@pytest.mark.parametrize("limit", [1.0, 2.5, 4.4])
def test_the_estimate_finds_where_a_network_begins_to_record_everything(limit):
    rng = np.random.default_rng(0)
    magnitudes = limit - 1 + rng.exponential(1 / np.log(10), 200_000)
    recorded = magnitudes[rng.random(len(magnitudes)) < norm.cdf(magnitudes, limit - 0.1, 0.1)]
    assert estimate_completeness(recorded) == pytest.approx(limit, abs=0.11)


def test_one_small_event_does_not_make_a_catalog_full(bundled):
    catalog = make_catalog(pd.concat([bundled.events, bundled.events[:1].assign(mag=1.9)]), "mine")
    assert catalog.info.thin
    assert catalog.info.label.startswith("mine (M3.5+")
    assert summarise(catalog)["completeness_magnitude"] == 3.5
    assert summarise(catalog)["suitable_events_per_epoch"] == 2
