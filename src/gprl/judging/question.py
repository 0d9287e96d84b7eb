"""What a forecast is tested on, whatever its form: the box, the months, the targets, the rivals."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog, with_info
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import month_label, period_label
from gprl.core.words import counted
from gprl.epochs.coverage import recorded_run
from gprl.judging.cover import ZoneCover
from gprl.judging.files.targets import TargetList
from gprl.judging.grids import ScoreGrid
from gprl.judging.score_maps import ScoreMaps
from gprl.judging.settings import MEMORY_MONTHS
from gprl.judging.targets import find_targets
from gprl.judging.trial import Trial


@dataclass(frozen=True)
class OpenQuestion:
    """`first` and `last` are the epochs that the user asked for, if any."""

    catalog: Catalog
    box: Box
    threshold: float
    first: int | None = None
    last: int | None = None
    targets: TargetList | None = None
    rivals: Mapping[str, ScoreGrid] = field(default_factory=dict)

    def months(self, first: int, last: int) -> range:
        """These epochs stand in for those that the user left open."""
        info, first, last = self.catalog.info, self.first or first, self.last or last
        for month in (first, last):
            if not info.first_epoch <= month <= info.last_epoch:
                raise InputError(
                    f"the test would reach {month_label(month)}, outside {span_words(info)}; "
                    "set --start and --end within it, or give a longer catalog"
                )
        if first > last:
            raise InputError(
                f"the test would start in {month_label(first)}, after its end in "
                f"{month_label(last)}; change --start or --end"
            )
        return range(first, last + 1)

    def trial(
        self, months: range, memory: int = MEMORY_MONTHS, within: ScoreMaps | None = None
    ) -> Trial:
        """On those of `months` that are recorded, as are the `memory` months before each.

        If the forecast is `within`, and that has a region, the trial is confined to it.
        """
        # The user's own targets do not need the catalog to reach the end of its last month.
        catalog = with_info(self.catalog, cut_off_day=None) if self.targets else self.catalog
        months, left_out = recorded_run(catalog, self.box, months, max(memory, MEMORY_MONTHS))
        targets = in_box = self._targets(months)
        place = f"in box {self.box} from {period_label(months)}"
        if within and within.region is not None:
            targets = self._targets(months, within)
            place = f"in the forecast's region and {place.removeprefix('in ')}"
        if targets.empty and self.targets:
            raise InputError(
                f"{self.targets.name} has no target {place}; widen the box or the months"
            )
        if targets.empty:
            raise InputError(
                f"{self.catalog.info.name} has no target above M{self.threshold:g} {place}; "
                "check that --catalog covers the box, lower --threshold, or give more months"
            )
        trial = Trial(self.catalog, self.box, months, self.threshold, targets)
        trial.left_out, trial.cover = left_out, ZoneCover()
        if within and within.region is not None:
            trial.targets_left_out = int((~within.speaks_of(in_box)).sum())
            trial.confine(within)
        for name, rival in self.rivals.items():
            maps = rival.maps
            if rival.made_for:
                starts, ends = np.array(rival.made_for)[:, None]
                maps = replace(maps, starts=starts, ends=ends)
            if not maps.speaks_of(targets).any():
                raise InputError(
                    f"the rival {name} has no map at the time and place of any target from "
                    f"{period_label(months)}; check the months and cells in {rival.reading.name}"
                )
            trial.add_rival(name, maps, within)
        return trial

    def _targets(self, months: range, within: ScoreMaps | None = None) -> pd.DataFrame:
        """An earthquake that the forecast says nothing of stands for no smaller one."""
        if self.targets:
            own = self.targets.within(self.box, months).events
            return own[within.speaks_of(own)].reset_index(drop=True) if within else own
        large = self.catalog.events[self.catalog.events["mag"] > self.threshold]
        large = large[within.speaks_of(large)] if within else large
        return find_targets(large, self.box, months, self.threshold)

    def warnings(self, trial: Trial) -> Iterator[str]:
        """About the months that are left out, and the user's own targets and rivals."""
        yield from trial.left_out
        if self.targets:
            left_out = self.targets.within(self.box, trial.months).left_out
            if reasons := [f"{count:,} {why}" for why, count in left_out.items() if count]:
                yield f"{self.targets.name}: these are no targets: {', '.join(reasons)}"
            if small := int((trial.targets["mag"] <= self.threshold).sum()):
                yield (
                    f"{self.targets.name} has {counted(small, 'target')} not above "
                    f"M{self.threshold:g}; the list is taken as it is"
                )
        for rival in self.rivals.values():
            yield from (*rival.reading.warnings, *self.beyond_the_claim(rival))

    def beyond_the_claim(self, grid: ScoreGrid) -> Iterator[str]:
        """Where the user asks about other earthquakes than a file forecasts."""
        name, least = grid.reading.name, grid.least_magnitude
        if least and least > self.threshold + 0.1:
            yield (
                f"{name} forecasts M{least:g} and above, but the targets start above "
                f"M{self.threshold:g}; raise --threshold to test what it claims"
            )
        if grid.depths and grid.depths[1] < self.box.bottom:
            yield (
                f"{name} forecasts down to {grid.depths[1]:g} km, but the targets go down to "
                f"{self.box.bottom:g} km; end --box there to test what it claims"
            )


def span_words(catalog: CatalogInfo) -> str:
    span = range(catalog.first_epoch, catalog.last_epoch + 1)
    return f"the catalog {catalog.name}, which covers {period_label(span)}"
