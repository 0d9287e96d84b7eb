"""A run's catalog as a study of the user's regions speaks of it: in their boxes and months."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from gprl.catalog.model import Catalog, with_info
from gprl.catalog.summary import summarise
from gprl.core.grid import Box
from gprl.core.months import period_label
from gprl.epochs.recording import worst_completeness
from gprl.epochs.select import select_events


def described_by_study(
    catalog: Catalog, regions: Mapping[str, Mapping[str, Any]]
) -> tuple[Catalog, dict[str, Any]]:
    """The catalog with its label, and its summary. A region has a `box` and a `first_epoch`."""
    info, parts = catalog.info, []
    facts: dict[str, dict[str, Any]] = {}
    for name, region in regions.items():
        box = Box(*region["box"])
        months = range(max(region["first_epoch"], info.first_epoch), info.last_whole_epoch + 1)
        if len(own := select_events(catalog.events, box, months)):
            complete = worst_completeness(own, box, months)
            facts[name] = {
                "period": period_label(months),
                "events": len(own),
                "completeness": complete,
            }
            parts.append(own)
    shown = catalog
    if parts:
        worst = max(each["completeness"] or 0 for each in facts.values())
        first = max(min(region["first_epoch"] for region in regions.values()), info.first_epoch)
        events = catalog.events.loc[pd.concat(parts).index.unique().sort_values()]
        catalog = with_info(catalog, study_completeness=worst)
        in_study = {"events": len(events), "smallest_magnitude": float(events["mag"].min())}
        shown = with_info(
            replace(catalog, events=events), **in_study, completeness=worst, first_epoch=first
        )
    return catalog, summarise(shown) | {"regions": facts, "catalog": asdict(catalog.info)}
