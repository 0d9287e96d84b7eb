"""Warnings for a rule that is applied outside the range that it suits."""

from gprl.core.errors import FINDING, logger
from gprl.index.model import Index
from gprl.rule.cost import Score

# No earthquake reaches M10. Predictions a little under zero are only a rule's way of keeping quiet.
_IMPOSSIBLE = 10


def warn_about_scale(result: Score, index: Index) -> None:
    largest, events = index.value.max(), index.events_per_epoch
    if largest > 1:
        logger.warning(
            f"the index reaches {largest:.3g} in {index.frame}, and the links are made for 0 to 1; "
            f"raise events_per_epoch, now {events:g}, by which the index is divided"
        )
    elif not result.alarm_cells:
        logger.warning(
            f"the rule raises no alarm in {index.frame} (peak M{result.peak:.2f}). The index is "
            f"divided by events_per_epoch, now {events:g}, and reaches {largest:.2g} here"
        )
    warn_about_magnitudes(result.lowest, result.peak, f"in {index.frame}")


def is_impossible(lowest: float, highest: float) -> bool:
    return max(-lowest, highest) > _IMPOSSIBLE


def warn_about_magnitudes(lowest: float, highest: float, where: str) -> None:
    if is_impossible(lowest, highest):
        logger.warning(
            f"a rule predicts impossible magnitudes {where}, such as "
            f"M{max(lowest, highest, key=abs):.4g}; its splines are outside the range that they "
            "suit, so read its alarms as places and not as sizes",
            extra=FINDING,
        )
