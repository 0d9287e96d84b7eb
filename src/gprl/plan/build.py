"""From a config to a checked plan, whose heart is the table of rules."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from gprl.catalog.sources import Source, declared_span, folder_name
from gprl.core.config import default_config
from gprl.core.errors import InputError
from gprl.core.machine import require_plannable
from gprl.core.months import parse_epoch
from gprl.core.schema import check_settings, merged
from gprl.paper.setup import EXPERIMENTS, LARGE_EVENT, SOUTH
from gprl.plan.experiments import (
    COARSER_GRID,
    has_default_experiments,
    make_row,
    naming,
    region_box,
)
from gprl.plan.own_regions import with_first_rules
from gprl.plan.studies import ablation_rows, frame_rows, has_many_frames, seed_rows
from gprl.plan.world import world_rows
from gprl.rule.files import PUBLISHED, BoxAndMonth, seen_in_training
from gprl.studies.rule_table import NamedFrame, RuleRow, frame_role

# A search of this many organisms is worth an MPI job of its own. The paper's has three million.
_FULL_SIZE = 1_000_000

_Value = TypeVar("_Value")


@dataclass(frozen=True, eq=False)
class Plan:
    """The table of rules is in five parts: `experiments`, `seeds`, `ablations`, `world`, `frames`.

    The last is made only when it is asked for, as its default may not suit a user's own settings.
    """

    config: dict[str, Any]
    experiments: dict[str, RuleRow]
    own_frames: list[RuleRow]  # of the entries in `experiments` that have a range of targets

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
    def method_config(self) -> dict[str, Any]:
        """The settings of the default target."""
        optional = ("ablations", "frames", "skill")
        return {key: value for key, value in self.config.items() if key not in optional}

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

    @cached_property
    def seeds(self) -> list[RuleRow]:
        return [
            row
            for name in _trained_among("seeds", self.config, self.experiments)
            for row in seed_rows(self._entry(name), self.experiments[name], self.config)
        ]

    @cached_property
    def ablations(self) -> list[RuleRow]:
        """There are none if their base is not among the trained experiments."""
        if (base := self.config["ablations"]["base"]) not in self.trained:
            return []
        with naming("ablations"):
            return list(ablation_rows(self._entry(base), self.config))

    @cached_property
    def world(self) -> list[RuleRow]:
        return list(world_rows(self.config))

    @cached_property
    def frames(self) -> list[RuleRow]:
        """The user's own runs of frames take the place of the default ones."""
        rows, entries = list(self.own_frames), self.config["frames"]
        for entry in [] if rows and entries == default_config()["frames"] else entries:
            with naming(f"frames: {entry['name']}"):
                _check_name(entry["name"], {row.experiment for row in rows})
                rows += frame_rows(entry, self.config)
        return rows

    def rows(self, study: str) -> list[RuleRow]:
        """The rows whose ids begin with this word."""
        return list(self.experiments.values()) if study == "rules" else getattr(self, study)

    def row(self, name: str) -> RuleRow:
        rows = {row.id: row for row in self.rows(name.partition("/")[0])}
        return chosen(rows, name, "rule")

    def scored(self, study: str) -> list[RuleRow]:
        """The rows of a study's table of scores. The controls share that of the seeds."""
        if study == "ablations" and not self.ablations:
            raise InputError("setting ablations.base must name a trained experiment")
        return [*(self.controlled if study == "seeds" else []), *self.rows(study)]

    def batch(self, name: str) -> list[RuleRow]:
        """A batch's rows, without the months that they are scored on, which no training reads."""
        batches = defaultdict(list)
        for row in self.rows(name.partition("/")[0]):
            batches[row.batch].append(row)
        return [replace(row, tests=(), controlled=False) for row in chosen(batches, name, "batch")]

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
        frame = name.rpartition("_")[0]
        candidates = {}
        for row in [*self.experiments.values(), *self.ablations, *self.world]:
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


def is_batched(row: RuleRow) -> bool:
    """Whether the rule is trained in a batch, and not by an MPI job of its own.

    An experiment always gets its own job. A run of frames never does, since only the catalog can
    tell which of its months have anything to train on.
    """
    return row.study == "frames" or (row.study != "rules" and not is_full_size(row))


def is_full_size(row: RuleRow) -> bool:
    training = row.setup.training
    return training.population * training.generations * training.rounds >= _FULL_SIZE


def make_plan(changes: Mapping[str, Any]) -> Plan:
    """The default config with `changes`. Raises InputError for the first fault."""
    config = check_settings(merged(default_config(), changes))
    declared_span(config)
    for region in config["regions"]:
        region_box(config, region)
    config = with_first_rules(config)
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
    for name in _controlled(config, experiments):
        experiments[name] = replace(experiments[name], controlled=True)
        named = experiments[name].first_frame
        work = f"controls.experiments: {name}, on {named.grid.size:,} cells,"
        require_plannable(named.settings.rolling_memory_bytes(named.grid), work, COARSER_GRID)
    return Plan(config, experiments, frames)


def _controlled(config: Mapping[str, Any], rows: Mapping[str, RuleRow]) -> list[str]:
    """`auto` is every trained experiment; of the default list, only those on large events."""
    if config["controls"]["experiments"] != "auto":
        return _trained_among("controls", config, rows)
    if has_default_experiments(config):
        return list(LARGE_EVENT)
    return [name for name, row in rows.items() if row.train]


def _trained_among(block: str, config: Mapping[str, Any], rows: Mapping[str, RuleRow]) -> list[str]:
    """The experiments that a block names. A user's list may lack those of the default."""
    names, trained = config[block]["experiments"], {name for name in rows if rows[name].train}
    default = LARGE_EVENT if block == "controls" else default_config()[block]["experiments"]
    if unknown := sorted(set(names) - trained - set(default)):
        raise InputError(f"setting {block}.experiments: {unknown[0]} is not a trained experiment")
    return [name for name in names if name in trained]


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
