"""Every verdict that a test or a claim can get."""

from enum import StrEnum

LEAST_TARGETS = 5  # independent ones, for a verdict on a lead


class Verdict(StrEnum):
    """Each value is what a table's column `verdict` holds."""

    # On a lead over a rival:
    BETTER = "better"
    WORSE = "worse"
    # On a claim of the paper:
    HOLDS = "holds"
    DIFFERS = "differs"
    # On either:
    UNDECIDED = "undecided"
    # Why a claim cannot be tested:
    CALIBRATION = "cannot be tested: it is a calibration"
    NOTHING_TO_PREDICT = "cannot be tested: there was nothing to predict"
    THIN_CATALOG = "cannot be tested on this catalog"
    OTHER_SETTINGS = "cannot be tested with these settings"
    QUICK_RUN = "cannot be tested in a quick run"


def verdict_on_lead(low: float, high: float, targets: int) -> Verdict:
    """From the ends of the lead's 95% interval, and the number of independent targets."""
    if targets >= LEAST_TARGETS and low > 0:
        return Verdict.BETTER
    if targets >= LEAST_TARGETS and high < 0:
        return Verdict.WORSE
    return Verdict.UNDECIDED
