import numpy as np
import pytest

from gprl.core.grid import Box
from gprl.index.compute import compute_index
from gprl.index.rolling import rolling_indexes
from gprl.index.settings import IndexSettings


@pytest.mark.parametrize("normalisation", ["upper_bound", "min_max", "none"])
def test_rolling_index_equals_the_index_of_each_frame(bundled, normalisation):
    settings = IndexSettings(history_epochs=14, normalisation=normalisation)
    box = Box.parse([-117, -116, 33.5, 34.7, -5, 15])
    frames = [settings.frame(box, target) for target in range(10145, 10175)]
    for rolled in list(rolling_indexes(bundled, frames, settings))[::7]:
        direct = compute_index(bundled, rolled.frame, settings)
        assert rolled.events_used == direct.events_used
        np.testing.assert_allclose(
            rolled.value,
            direct.value,
            rtol=1e-7,
            atol=1e-9 * direct.value.max() * (normalisation == "min_max"),
        )
        np.testing.assert_allclose(rolled.fields, direct.fields, atol=1e-7 * direct.value.max())
