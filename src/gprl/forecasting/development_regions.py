"""The seven regions on which the rate rule is developed."""

from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.forecasting.settings import CALIFORNIA, SkillSettings

# Nothing from this month on may help to learn or choose the rule.
FIRST_TEST_MONTH = "2010-01"

DEVELOPMENT_REGIONS = {
    name: SkillSettings(box, threshold, test_starts=(FIRST_TEST_MONTH,), test_end="2025-10")
    for name, box, threshold in (
        ("california", CALIFORNIA, 3.49),
        ("japan", (130, 146, 30, 45), 4.49),
        ("chile", (-76, -68, -38, -18), 4.49),
        ("alaska", (-165, -141, 53, 64), 3.99),
        ("greece", (19, 29, 34, 42), 4.49),
        ("mexico", (-106, -92, 13, 20), 4.49),
        ("philippines", (119, 128, 4, 20), 4.49),
    )
}


def regions_seen(box: Box, first_forecast: int) -> list[str]:
    """The regions whose training data overlap a forecast of `box` from epoch `first_forecast`."""
    if first_forecast >= parse_epoch(FIRST_TEST_MONTH):
        return []
    return [
        name for name, settings in DEVELOPMENT_REGIONS.items() if box.overlaps(settings.grid.box)
    ]
