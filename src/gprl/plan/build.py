"""From a config to a checked plan, whose heart is the table of rules."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from gprl.catalog.sources import Source, declared_span, folder_name
from gprl.core.config import default_config
from gprl.core.errors import InputError
from gprl.core.machine import require_plannable
from gprl.core.months import parse_epoch
from gprl.core.schema import check_settings, merged
from gprl.paper.setup import EXPERIMENTS, SOUTH
from gprl.plan.evidence import fair_test_rows
from gprl.plan.experiments import COARSER_GRID, make_row, naming, region_box
from gprl.plan.own_regions import own_regions
from gprl.plan.presets import Presets, resolve
from gprl.plan.studies import ablation_rows, frame_rows, has_many_frames, seed_rows
from gprl.plan.variants import variant_rows
from gprl.rule.files import PUBLISHED, BoxAndMonth, seen_in_training
from gprl.studies.evidence.design import BLIND, DEFAULT, EXTENDED, PUBLISHED_RULE, VARIANTS, WORLD
from gprl.studies.rule_table import NamedFrame, RuleRow, frame_role
from gprl.studies.world.design import PARTS

_Value = TypeVar("_Value")


@dataclass(frozen=True, eq=False)
class Plan:
    """The table of rules has the `experiments`, and the `rows` of each further study.

    Those are made only when they are asked for, as a default may not suit a user's own settings.
    """

    config: dict[str, Any]
    presets: Presets
    experiments: dict[str, RuleRow]
    own_frames: list[RuleRow]  # of the entries in `experiments` that have a range of targets
    _rows: dict[str, list[RuleRow]] = field(default_factory=dict)

    @cached_property
    def catalog(self) -> str:
        """The name of the folder of the run's own catalog."""
        return folder_name(self.config)

    @cached_property
    def catalogs(self) -> dict[str, Source]:
        """That catalog, and those that experiments name, by their folders."""
        entries = [self.config, *self.config["experiments"], *self.config["frames"]]
        return {folder_name(entry): entry["catalog"] for entry in entries if "catalog" in entry}

    @property
    def run_folder(self) -> str:
        """For rules and all that follows. A quick run never shares one with a full run."""
        name = self.config["run"]
        if self.config["quick"]:
            name = "quick" if name == "full" else f"{name}-quick"
        return f"{data_folder(self.catalog)}/{name}"

    @property
    def trained(self) -> list[str]:
        return [name for name, row in self.experiments.items() if row.train]

    @property
    def controlled(self) -> list[RuleRow]:
        return [row for row in self.experiments.values() if row.controlled]

    @property
    def lead(self) -> RuleRow:
        """The experiment that the report follows: if possible, controlled and with a penalty."""

        def merits(row: RuleRow) -> tuple[bool, ...]:
            penalised = row.setup.training.alarm_penalty > 0
            return row.controlled, penalised, bool(row.train), bool(row.tests)

        return max(self.experiments.values(), key=merits)

    def fair_tests(self, size: str) -> list[str]:
        """Unless the config names it, the published rule is tested only beside its experiment."""
        is_wanted = self.config["evidence"]["experiments"] != "auto" or self.is_papers(PUBLISHED)
        return [
            each for each in self.presets.fair_tests[size] if each != PUBLISHED_RULE or is_wanted
        ]

    def rows(self, study: str) -> list[RuleRow]:
        """Of `rules`, `seeds`, `ablations`, `variants`, `frames`, or one size of the fair tests."""
        if study not in self._rows:
            self._rows[study] = list(self._make_rows(study))
        return self._rows[study]

    def row(self, name: str) -> RuleRow:
        return self._look_up("id", name, "rule")[0]

    def batch(self, name: str) -> list[RuleRow]:
        """A batch's rows, with only what training reads, so that no other change trains them."""
        rows = self._look_up("batch", name, "batch")
        return [RuleRow(r.id, r.catalog, r.setup, r.train, (), r.prior, batch=name) for r in rows]

    def score_jobs(self, study: str) -> dict[str, list[RuleRow]]:
        """By the name of each job, the rows that it scores. The controls go with the seeds."""
        jobs: dict[str, list[RuleRow]] = {}
        for row in [*(self.controlled if study == "seeds" else []), *self.rows(study)]:
            if row.test == WORLD and row.variant != BLIND:
                for part in range(1, PARTS + 1):
                    name = f"{WORLD}_{row.experiment}_{part}"
                    jobs.setdefault(name, []).append(replace(row, part=part))
            else:
                jobs.setdefault(row.experiment if row.test else row.catalog, []).append(row)
        return jobs

    def _make_rows(self, study: str) -> Iterator[RuleRow]:
        if study == "rules":
            yield from self.experiments.values()
        elif study == "seeds":
            for name in self.presets.seeded:
                yield from seed_rows(self._entry(name), self.experiments[name], self.config)
        elif study == "ablations":
            if (base := self.config["ablations"]["base"]) not in self.trained:
                raise InputError(
                    "list your ideas under ablations.variants (docs/your-own-data.md)"
                    if own_regions(self.config)
                    else "setting ablations.base must name a trained experiment"
                )
            with naming("ablations"):
                yield from ablation_rows(self._entry(base), self.config)
        elif study == VARIANTS:
            names = [each["name"] for each in self.presets.variants]
            for number, name in enumerate(names):
                with naming(f"variant {name}"):
                    _check_name(name, names[:number])
            yield from variant_rows(self.presets.variants, self.config)
        elif study == "frames":
            taken = {row.experiment for row in self.own_frames}
            yield from self.own_frames
            for entry in self.presets.frames:
                with naming(f"frames: {entry['name']}"):
                    _check_name(entry["name"], taken)
                    yield from frame_rows(entry, self.config)
                taken.add(entry["name"])
        else:
            with naming("evidence"):
                rows = [
                    r
                    for test in self.fair_tests(study)
                    for r in fair_test_rows(test, self.config, study)
                ]
            yield from self._trained_once(rows, self.rows(DEFAULT) if study == EXTENDED else [])

    def _trained_once(self, rows: list[RuleRow], smaller: list[RuleRow]) -> Iterator[RuleRow]:
        """A rule that an experiment has, or the `smaller` size of the fair tests, is reused."""
        trained = {(r.catalog, r.setup, r.train, r.prior): r.id for r in self.experiments.values()}
        batch_of = {row.id: row.batch for row in smaller}
        for row in rows:
            if row.train and (same := trained.get((row.catalog, row.setup, row.train, None))):
                yield replace(row, stored=f"{self.run_folder}/{same}.json", batch="")
            elif row.batch and row.id not in batch_of and row.batch in batch_of.values():
                yield replace(row, batch=f"{row.batch}_more")
            else:
                yield row

    def _look_up(self, key: str, name: str, kind: str) -> list[RuleRow]:
        """The rows with this id or batch, which begins with the name of their study."""
        study, found = name.partition("/")[0], dict[str, list[RuleRow]]()
        for each in (DEFAULT, EXTENDED) if study in ("evidence", WORLD) else (study,):
            if name not in found:
                found = {}
                for row in self.rows(each):
                    found.setdefault(getattr(row, key), []).append(row)
        return chosen({each: rows for each, rows in found.items() if each}, name, kind)

    def frame(self, row: RuleRow, name: str) -> NamedFrame:
        """`REGION_MONTH` with the row's settings, whether or not the row lists that frame."""
        if name in row.frames:
            return row.frames[name]
        region, _, month = name.rpartition("_")
        settings = row.first_frame.settings
        box = region_box(self.config, region)
        return NamedFrame(region, settings.frame(box, parse_epoch(month)), settings)

    def index(self, name: str) -> NamedFrame:
        """The frame and settings of the index file `REGION_MONTH_DIGEST`."""
        frame, candidates = name.rpartition("_")[0], {}
        for study in ("rules", DEFAULT, "ablations", VARIANTS, EXTENDED):
            with suppress(InputError):  # a fault in a study that nobody asks for must stop no run
                for row in self.rows(study):
                    with suppress(InputError):  # one row's step may not fit another row's region
                        named = self.frame(row, frame)
                        candidates[named.index_name] = named
            if name in candidates:
                break
        return chosen(candidates, name, "index")

    def papers_among(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if self.is_papers(name)]

    def is_papers(self, name: str) -> bool:
        """Whether the experiment of this name is the paper's: on its boxes, and for its months."""
        row = self.experiments.get(name)
        if row is None or name not in EXPERIMENTS or row.catalog != self.catalog:
            return False
        boxes = {key: named.grid.box for key, named in row.frames.items()}
        training, test = EXPERIMENTS[name]
        return (
            row.stored == (PUBLISHED if name == PUBLISHED else None)
            and all(boxes.get(frame.name) == frame.box for frame in (training, test))
            and self.role(name, training.name) == "training"
        )

    def role(self, experiment: str, frame: str) -> str:
        row = self.experiments[experiment]
        return frame_role(row.frames[frame].frame, self.trained_on(row))

    def trained_on(self, row: RuleRow) -> list[BoxAndMonth]:
        """The box and month of a rule's training, then those of its priors. Empty if unknown."""
        if row.stored == PUBLISHED:
            return [(SOUTH.box, SOUTH.target)]
        if not row.train:
            return seen_in_training(str(row.stored))
        earlier = self.trained_on(self.row(row.prior)) if row.prior else []
        return [(row.train.grid.box, row.train.target), *earlier]

    def _entry(self, name: str) -> dict[str, Any]:
        return next(entry for entry in self.config["experiments"] if entry["name"] == name)


def chosen(known: Mapping[str, _Value], name: str, kind: str) -> _Value:
    """Look up a name that comes from a path which the user asked for."""
    if name not in known:
        others = ", ".join(list(known)[:10]) or "none"
        raise InputError(f"this config has no {kind} {name}; add it, or ask for one of: {others}")
    return known[name]


def data_folder(catalog: str) -> str:
    """For what depends on one catalog alone."""
    return f"results/runs/{catalog}"


def make_plan(changes: Mapping[str, Any]) -> Plan:
    """The default config with `changes`. Raises InputError for the first fault."""
    config = check_settings(merged(default_config(), changes))
    declared_span(config)
    for region in config["regions"]:
        region_box(config, region)
    presets = resolve(config)
    config["experiments"] = presets.experiments
    experiments: dict[str, RuleRow] = {}
    frames: list[RuleRow] = []
    for entry in config["experiments"]:
        name = entry["name"]
        with naming(f"experiment {name}"):
            _check_name(name, {*experiments, *(row.experiment for row in frames)})
            if has_many_frames(entry):
                frames += frame_rows(entry, config)
            else:
                row = make_row(entry, config)
                _check_prior(row, experiments.get(entry.get("prior")))
                experiments[name] = row
    for name in presets.controlled:
        experiments[name] = replace(experiments[name], controlled=True)
        named = experiments[name].first_frame
        work = f"controls.experiments: {name}, on {named.grid.size:,} cells,"
        require_plannable(named.settings.rolling_memory_bytes(named.grid), work, COARSER_GRID)
    return Plan(config, presets, experiments, frames)


def _check_name(name: str, taken: Iterable[str]) -> None:
    if name.lower() in map(str.lower, taken):
        raise InputError("this name is used twice; rename one")


def _check_prior(row: RuleRow, prior: RuleRow | None) -> None:
    if not row.prior or not row.train:
        return
    name = row.prior.partition("/")[2]
    if prior is None or prior.train is None:
        raise InputError(f"the prior {name} must be a trained experiment listed above")
    names = row.setup.shape.parameter_names(row.train.settings.pairs)
    if names != prior.setup.shape.parameter_names(prior.train.settings.pairs):
        raise InputError(
            f"the prior {name} has other links; give both the same L, T, index_link and factors"
        )
