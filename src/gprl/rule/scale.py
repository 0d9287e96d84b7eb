"""Warnings for an index whose scale does not suit a rule."""

from gprl.errors import logger
from gprl.index.model import Index


def warn_about_scale(alarm_cells: int, peak: float, index: Index) -> None:
    largest, events = index.value.max(), index.settings.events_per_epoch_for(index.catalog)
    if largest > 1:
        logger.warning(
            f"the index reaches {largest:.3g} in {index.frame}, and the links are made for 0 to 1; "
            f"raise events_per_epoch, now {events:g}, by which the index is divided"
        )
    elif not alarm_cells:
        logger.warning(
            f"the rule raises no alarm in {index.frame} (peak M{peak:.2f}). The index is divided "
            f"by events_per_epoch, now {events:g}, and reaches {largest:.2g} here. 200 suits a "
            "catalog of all magnitudes; a thinner one needs less, about 2 for M3.5 and above"
        )
