"""The rival `shifted`: a forecaster's own zones of a year before, scaled to their present size."""

import numpy as np

# A month's lag is how many months it lies before a target's.
LEAST_SHIFT_MONTHS, LAGS = 12, 24


def shifted_hits(covered: np.ndarray, areas: np.ndarray) -> np.ndarray:
    """What the earlier zones catch of each target. NaN if the test has no such early month.

        mean(covered, lags 12 to 23) * mean(area, lags 0 to 11) / mean(area, lags 12 to 23)

    Without the ratio, alarms that merely grow in number would seem to know the time. A cap at 1
    would bring that back. Later zones are never lent, as they follow the target's own aftershocks.

    Both arrays are [lag, target], with NaN for a month that was not scored. `covered` is the share
    of the month in which the zone covered the epicentre, and `areas` the zone's mean area.
    """
    early_cover, early_area = (
        np.nansum(each[LEAST_SHIFT_MONTHS:], axis=0) for each in (covered, areas)
    )
    scaled = early_cover * _mean_of_last_year(areas) / np.where(early_area > 0, early_area, 1)
    # With no early zone there is nothing to scale. The last year's zones are lent in its place,
    # which gives the same mean for a zone that only comes and goes.
    hits = np.where(early_area > 0, scaled, _mean_of_last_year(covered))
    return np.where(np.isnan(areas[LEAST_SHIFT_MONTHS:]).all(axis=0), np.nan, hits)


def _mean_of_last_year(values: np.ndarray) -> np.ndarray:
    """The target's own month has one part in twelve, however few of the others were scored."""
    others = values[1:LEAST_SHIFT_MONTHS]
    mean = np.nansum(others, axis=0) / np.maximum((~np.isnan(others)).sum(axis=0), 1)
    return (values[0] + len(others) * mean) / LEAST_SHIFT_MONTHS
