"""The controlled rows of the table of rules on every later month, and their alarm test."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.epochs.coverage import check_depths, recorded_run
from gprl.epochs.frame import Frame
from gprl.judging.rivals import RANDOM, SEISMICITY
from gprl.judging.settings import MEMORY_MONTHS
from gprl.judging.shifted import LAGS
from gprl.judging.targets import find_targets, too_deep_to_count
from gprl.judging.trial import OUTCOME_COLUMNS, Tally, Trial, radii_round
from gprl.prediction.many_months import alarms_by_month
from gprl.rule.cost import Alarms
from gprl.rule.files import PUBLISHED, last_month_seen, load_rule
from gprl.studies.evidence.design import BLIND
from gprl.studies.rule_table import RuleRow
from gprl.studies.rule_tally import add_cells

RULE_COLUMNS = ["rule", "experiment", "region", "search", "quick", "catalog", "threshold"]
RULE_COLUMNS += ["variant", "training_month", "first_month", "last_month"]
RULE_COLUMNS += ["largest_predicted", "hindsight"]

_HUGE = 1e30  # in place of a magnitude that overflowed


@dataclass
class _Test:
    """One rule on one run of months."""

    variant: str
    months: range  # of the targets
    scored: range  # those, after any earlier ones that only lend their zones to `shifted`
    tally: Tally | None
    largest: float = 0  # the magnitude of the strongest alarm


class LaterMonths:
    """Go through `alarms` once, and then ask for the `outcomes`. `files` has the rows' rules.

    The rules read `catalog`. The targets and the rivals are from `judged`, if that is another.
    """

    def __init__(
        self,
        catalog: Catalog,
        rows: Sequence[RuleRow],
        files: Mapping[str, str],
        judged: Catalog | None = None,
    ) -> None:
        self._catalog, self._judged, self._files = catalog, judged or catalog, files
        self._rows = [row for row in rows if row.controlled]
        self._last_seen = {
            row.id: last_month_seen(files[row.id]) or row.first_frame.target for row in self._rows
        }
        self._recorded, self._trial = cache(self._recorded_in), cache(self._new_trial)
        self._tests = {row.id: list(self._tests_of(row)) for row in self._rows}

    def alarms(self) -> Iterator[tuple[Frame, list[tuple[RuleRow, Alarms]]]]:
        """Month by month, the alarms of each rule that is tested then. A grid has one index."""
        sharing, rule_of = defaultdict(list), cache(load_rule)
        for row in self._rows:
            own = rule_of(self._files[row.id]).index
            settings = row.first_frame.settings.for_rule(own)
            if row.train:  # it may have been kept while its catalog gained smaller earthquakes
                settings = replace(settings, smallest_magnitude=own.smallest_magnitude)
            sharing[row.first_frame.grid, settings, row.first_month].append(row)
        for (grid, settings, _), alike in sharing.items():
            runs = [test.scored for row in alike for test in self._tests[row.id] if test.scored]
            months = (
                range(min(run.start for run in runs), max(run.stop for run in runs)) if runs else []
            )
            frames = [Frame(grid, target, settings.history_epochs) for target in months]
            rules = [rule_of(self._files[row.id]) for row in alike]
            by_month = alarms_by_month(self._catalog, frames, settings, rules)
            for frame, by_rule in zip(frames, by_month, strict=True):
                pairs = zip(alike, by_rule, strict=True)
                yield frame, [(row, found) for row, found in pairs if self._add(row, frame, found)]

    def outcomes(self) -> pd.DataFrame:
        """A row for each rule, radius and target. A rule with no target has one with no `time`."""
        records, no_target = [], [{"near_km": radii_round()[0]}]
        for row in self._rows:
            for test in self._tests[row.id]:
                own = test.tally.outcomes() if test.tally else pd.DataFrame()
                if test.scored != test.months:  # the mean sizes would be of the earlier months too
                    own = own.assign(area_share=own[RANDOM], seismicity_share=own[SEISMICITY])
                about = self._about(row, test)
                records += [about | outcome for outcome in own.to_dict("records") or no_target]
        return pd.DataFrame(records, columns=[*RULE_COLUMNS, *OUTCOME_COLUMNS])

    def warnings(self, row: RuleRow) -> list[str]:
        """What the row's test leaves out. The depths of the paper's own boxes are no news."""
        warnings = self._known_months(row)[1] + self._blind_months(row)[1]
        if row.stored == PUBLISHED:
            return warnings
        events, box = self._judged.events, row.first_frame.grid.box
        for test in self._tests[row.id]:
            warnings += too_deep_to_count(events, box, test.months, row.threshold_of_targets)
        return warnings

    def _add(self, row: RuleRow, frame: Frame, alarms: Alarms) -> bool:
        """Returns whether the row is tested in this month."""
        tests = [test for test in self._tests[row.id] if frame.target in test.scored]
        for test in tests:
            assert test.tally
            add_cells(test.tally, frame.target, alarms, frame.grid)
            if frame.target in test.months:
                test.largest = alarms.magnitudes.max(initial=test.largest)
        return bool(tests)

    def _about(self, row: RuleRow, test: _Test) -> dict[str, object]:
        return {
            "rule": row.id,
            "experiment": row.experiment,
            "region": row.first_frame.region,
            "variant": test.variant,
            "search": row.setup.training.search,
            "quick": row.setup.quick,
            "catalog": self._catalog.info.label,
            "threshold": row.threshold_of_targets,
            "training_month": month_label(row.train.target) if row.train else "",
            "first_month": month_label(test.months.start),
            "last_month": month_label(test.months.stop - 1),
            "largest_predicted": min(test.largest, _HUGE),
            "hindsight": test.months.start <= self._last_seen[row.id],
        }

    def _tests_of(self, row: RuleRow) -> Iterator[_Test]:
        known, blind = self._known_months(row)[0], self._blind_months(row)[0]
        runs = {row.variant: (known, known)}
        if blind:
            lent = min(len(known), LAGS - 1) if known.stop == blind.start else 0
            runs[BLIND] = blind, range(blind.start - lent, blind.stop)
        for variant, (months, scored) in runs.items():
            where = row.first_frame.grid.box, months, scored, row.threshold_of_targets
            tally = Tally(self._trial(*where), radii_round()) if months else None
            yield _Test(variant, months, scored, tally)

    def _new_trial(self, box: Box, months: range, scored: range, threshold: float) -> Trial:
        targets = find_targets(self._judged.events, box, months, threshold)
        return Trial(self._judged, box, scored, threshold, targets)

    def _known_months(self, row: RuleRow) -> tuple[range, list[str]]:
        """Those before any blind ones, and what is left out of them."""
        whole_history = self._catalog.info.first_epoch + row.first_frame.settings.history_epochs
        first = max(row.first_month or self._last_seen[row.id] + 1, whole_history)
        return self._recorded_for(row, first, row.blind_from)

    def _blind_months(self, row: RuleRow) -> tuple[range, list[str]]:
        if not row.blind_from or row.variant:
            return range(0), []
        try:
            return self._recorded_for(row, row.blind_from, None)
        except InputError as fault:  # new months must not cost the study its result
            return range(0), [f"the blind months are left out: {fault}"]

    def _recorded_for(self, row: RuleRow, first: int, stop: int | None) -> tuple[range, list[str]]:
        end = min(each.info.last_whole_epoch for each in (self._catalog, self._judged)) + 1
        months, named = range(first, min(stop or end, end)), row.first_frame
        return self._recorded(named.grid.box, months, max(named.settings.memory, MEMORY_MONTHS))

    def _recorded_in(self, box: Box, months: range, memory: int) -> tuple[range, list[str]]:
        """As in `gprl judge`: clear of any gap."""
        if not months:
            return months, []
        months, warnings = recorded_run(self._catalog, box, months, memory)
        if self._judged is not self._catalog:
            months = recorded_run(self._judged, box, months, memory)[0]
        read = range(months.start - memory, months.stop - 1)
        return months, warnings + check_depths(self._catalog.events, box, read)
