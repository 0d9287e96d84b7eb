"""What a forecast is tested on, whatever its form: the box, the months, the targets, the rivals."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog, with_info
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import month_label, period_label
from gprl.core.words import counted
from gprl.epochs.coverage import recorded_run
from gprl.judging.files.scores import ScoreFile
from gprl.judging.files.targets import TargetList
from gprl.judging.moments import moment_label
from gprl.judging.score_maps import NO_MAP, rival_ranks
from gprl.judging.settings import MEMORY_MONTHS
from gprl.judging.trial import Trial

RIVAL_PREFIX = "rival_"  # of the column of a rival that the user added


@dataclass(frozen=True)
class OpenQuestion:
    """`first` and `last` are the epochs that the user asked for, if any."""

    catalog: Catalog
    box: Box
    threshold: float
    first: int | None = None
    last: int | None = None
    targets: TargetList | None = None
    rivals: Mapping[str, ScoreFile] = field(default_factory=dict)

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

    def trial(self, months: range, memory: int = MEMORY_MONTHS) -> Trial:
        """On those of `months` that are recorded, as are the `memory` months before each."""
        # The user's own targets do not need the catalog to reach the end of its last month.
        catalog = with_info(self.catalog, cut_off_day=None) if self.targets else self.catalog
        months, left_out = recorded_run(catalog, self.box, months, max(memory, MEMORY_MONTHS))
        own = self.targets.within(self.box, months).events if self.targets else None
        trial = Trial(self.catalog, self.box, months, self.threshold, own)
        place = f"in box {self.box} from {period_label(months)}"
        if trial.targets.empty and self.targets:
            raise InputError(
                f"{self.targets.name} has no target {place}; widen the box or the months"
            )
        if trial.targets.empty:
            raise InputError(
                f"{self.catalog.info.name} has no target above M{self.threshold:g} {place}; "
                "check that --catalog covers the box, lower --threshold, or give more months"
            )
        for name, rival in self.rivals.items():
            if (rival.maps.holding_at(trial.moments) == NO_MAP).all():
                raise InputError(
                    f"the rival {name} has no map at the time of any target from "
                    f"{period_label(months)}; check the months in {rival.reading.name}"
                )
        trial.left_out = left_out
        trial.other_rivals = {
            RIVAL_PREFIX + name: rival_ranks(rival.maps, trial)
            for name, rival in self.rivals.items()
        }
        return trial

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
            yield from (*rival.reading.warnings, *rival.reading.unused_warnings())
            yield from map_warnings(rival, trial)


def has_hindsight(file: ScoreFile, trial: Trial) -> bool:
    """Whether a forecast of ours is made to hold in tested months that it was made from."""
    made_at = file.made_for[0] if file.made_for else -math.inf
    return max(file.maps.starts[0], trial.months.start) < made_at


def map_warnings(file: ScoreFile, trial: Trial) -> Iterator[str]:
    """Where and when a file of scores is silent, and whether it was made with hindsight."""
    maps, name = file.maps, file.reading.name
    if file.made_for and has_hindsight(file, trial):
        yield (
            f"{name} was made from the earthquakes up to {moment_label(file.made_for[0])}, so the "
            "time before that is hindsight and no fair test"
        )
    if without := int((maps.holding_at(trial.moments) == NO_MAP).sum()):
        yield f"{name} has no map at the time of {counted(without, 'target')}"
    if (share := max(maps.areas[cells].sum() for cells in maps.cells)) < 0.99:
        yield (
            f"{name} has scores for {share:.0%} of the box; the rest ranks last, and counts "
            "towards the box's area"
        )


def span_words(catalog: CatalogInfo) -> str:
    span = range(catalog.first_epoch, catalog.last_epoch + 1)
    return f"the catalog {catalog.name}, which covers {period_label(span)}"
