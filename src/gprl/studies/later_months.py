"""The controlled rows of the table of rules on every later month, and their alarm test."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial

import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.epochs.coverage import check_depths, recorded_run
from gprl.epochs.frame import Frame
from gprl.judging.settings import MEMORY_MONTHS
from gprl.judging.targets import too_deep_to_count
from gprl.judging.trial import OUTCOME_COLUMNS, Tally, Trial, radii_round
from gprl.prediction.many_months import alarms_by_month
from gprl.rule.cost import Alarms
from gprl.rule.files import PUBLISHED, last_month_seen, load_rule
from gprl.studies.rule_table import RuleRow
from gprl.studies.rule_tally import add_cells

RULE_COLUMNS = [
    "rule",
    "experiment",
    "region",
    "search",
    "quick",
    "catalog",
    "threshold",
    "variant",
]
RULE_COLUMNS += ["training_month", "first_month", "last_month", "largest_predicted", "hindsight"]

_HUGE = 1e30  # in place of a magnitude that overflowed


class LaterMonths:
    """Go through `alarms` once, and then ask for the `outcomes`. `files` has the rows' rules."""

    def __init__(self, catalog: Catalog, rows: Sequence[RuleRow], files: Mapping[str, str]) -> None:
        self._catalog, self._files = catalog, files
        self._rows = [row for row in rows if row.controlled]
        self._last_seen = {
            row.id: last_month_seen(files[row.id]) or row.first_frame.target for row in self._rows
        }
        self._largest = dict.fromkeys(files, 0.0)  # the magnitude of each rule's strongest alarm
        self._recorded = cache(self._recorded_from)
        trial = cache(partial(Trial, catalog))
        self._tallies = {
            row.id: Tally(
                trial(row.first_frame.grid.box, self._months(row), row.setup.cost.threshold),
                radii_round(),
            )
            for row in self._rows
            if self._months(row)
        }

    def alarms(self) -> Iterator[tuple[Frame, list[tuple[RuleRow, Alarms]]]]:
        """Month by month, the alarms of each rule that is tested then. A grid has one index."""
        sharing, rule_of = defaultdict(list), cache(load_rule)
        for row in self._rows:
            settings = row.first_frame.settings.for_rule(rule_of(self._files[row.id]).index)
            sharing[row.first_frame.grid, settings, row.first_month].append(row)
        for (grid, settings, _), alike in sharing.items():
            runs = list(filter(None, map(self._months, alike)))
            months = (
                range(min(run.start for run in runs), max(run.stop for run in runs)) if runs else []
            )
            frames = [Frame(grid, target, settings.history_epochs) for target in months]
            rules = [rule_of(self._files[row.id]) for row in alike]
            by_month = alarms_by_month(self._catalog, frames, settings, rules)
            for frame, by_rule in zip(frames, by_month, strict=True):
                pairs = zip(alike, by_rule, strict=True)
                tested = [(row, found) for row, found in pairs if frame.target in self._months(row)]
                for row, found in tested:
                    add_cells(self._tallies[row.id], frame.target, found, grid)
                    self._largest[row.id] = found.magnitudes.max(initial=self._largest[row.id])
                yield frame, tested

    def outcomes(self) -> pd.DataFrame:
        """A row for each rule, radius and target. A rule with no target has one with no `time`."""
        records = []
        for row in self._rows:
            own = self._tallies[row.id].outcomes() if row.id in self._tallies else pd.DataFrame()
            about, no_target = self._about(row), [{"near_km": radii_round()[0]}]
            records += [about | outcome for outcome in own.to_dict("records") or no_target]
        return pd.DataFrame(records, columns=[*RULE_COLUMNS, *OUTCOME_COLUMNS])

    def warnings(self, row: RuleRow) -> list[str]:
        """What the row's test leaves out. The depths of the paper's own boxes are no news."""
        months, warnings = self._test_of(row)
        if row.stored == PUBLISHED:
            return warnings
        box, threshold = row.first_frame.grid.box, row.setup.cost.threshold
        return warnings + too_deep_to_count(self._catalog.events, box, months, threshold)

    def _about(self, row: RuleRow) -> dict[str, object]:
        months = self._months(row)
        return {
            "rule": row.id,
            "experiment": row.experiment,
            "region": row.first_frame.region,
            "variant": row.variant,
            "search": row.setup.training.search,
            "quick": row.setup.quick,
            "catalog": self._catalog.info.label,
            "threshold": row.setup.cost.threshold,
            "training_month": month_label(row.train.target) if row.train else "",
            "first_month": month_label(months.start),
            "last_month": month_label(months.stop - 1),
            "largest_predicted": min(self._largest[row.id], _HUGE),
            "hindsight": months.start <= self._last_seen[row.id],
        }

    def _months(self, row: RuleRow) -> range:
        return self._test_of(row)[0]

    def _test_of(self, row: RuleRow) -> tuple[range, list[str]]:
        named = row.first_frame
        memory = max(named.settings.memory, MEMORY_MONTHS)
        whole_history = self._catalog.info.first_epoch + named.settings.history_epochs
        first = max(row.first_month or self._last_seen[row.id] + 1, whole_history)
        return self._recorded(named.grid.box, first, memory)

    def _recorded_from(self, box: Box, first: int, memory: int) -> tuple[range, list[str]]:
        """As in `gprl judge`: up to the catalog's last whole month, and clear of any gap."""
        if not (months := range(first, self._catalog.info.last_whole_epoch + 1)):
            return months, []
        months, warnings = recorded_run(self._catalog, box, months, memory)
        read = range(months.start - memory, months.stop - 1)
        return months, warnings + check_depths(self._catalog.events, box, read)
