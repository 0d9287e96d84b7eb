"""From a config to a checked plan."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gprl.catalog.sources import declared_span, folder_name
from gprl.core.errors import InputError, reporting
from gprl.core.machine import require_plannable
from gprl.core.months import parse_epoch
from gprl.core.schema import merged
from gprl.plan.config import check_config, default_config
from gprl.plan.experiments import (
    COARSER_GRID,
    Experiment,
    ExperimentFrame,
    Series,
    is_series,
    make_experiment,
    make_series,
    naming,
    region_box,
    with_search,
)


@dataclass(frozen=True)
class Plan:
    config: dict[str, Any]
    experiments: dict[str, Experiment]
    series: dict[str, Series]

    @property
    def data_folder(self) -> str:
        """For what depends on the catalog alone."""
        return f"results/runs/{folder_name(self.config)}"

    @property
    def run_folder(self) -> str:
        """For rules and all that follows. A quick run never shares one with a full run."""
        name = self.config["run"]
        if self.config["quick"]:
            name = "quick" if name == "full" else f"{name}-quick"
        return f"{self.data_folder}/{name}"

    @property
    def method_config(self) -> dict[str, Any]:
        """The settings of the default target."""
        return {
            key: value
            for key, value in self.config.items()
            if key not in ("ablations", "frames", "skill")
        }

    @cached_property
    def variants(self) -> dict[str, Experiment]:
        """The ablations, or none if their base is not among the trained experiments."""
        settings = self.config["ablations"]
        if settings["base"] not in self.trained:
            return {}
        base = with_search(self._entry(settings["base"]), self.config, settings["search"])
        start = parse_epoch(base["train"]["target"])
        later = [
            {**base["train"], "target": start + 1 + n} for n in range(settings["later_months"])
        ]
        size = {key: settings[key] for key in ("population", "generations")}
        base = merged(base, {"training": size, "tests": [*base.get("tests", []), *later]})
        with naming("ablations"):
            entries = [merged(base, variant) for variant in settings["variants"]]
            return {entry["name"]: make_experiment(entry, self.config) for entry in entries}

    @cached_property
    def repeats(self) -> dict[str, dict[int, Experiment]]:
        """The experiments of `seeds`, each by its further seeds."""
        settings, repeats = self.config["seeds"], {}
        count = settings["count"]
        if self.config["quick"]:
            count = min(count, self.config["quick_training"]["seeds"])
        for name in self._trained_among("seeds") if count else []:
            entry, own = self._entry(name), self.experiments[name].setup.training
            entry = with_search(entry, self.config, settings["search"] or own.search)
            repeats[name] = {
                seed: make_experiment(merged(entry, {"training": {"seed": seed}}), self.config)
                for seed in range(own.seed + 1, own.seed + 1 + count)
            }
        return repeats

    @cached_property
    def controlled(self) -> list[str]:
        """The experiments whose rules are applied to every later month."""
        names = self._trained_among("controls")
        for name, named in ((name, self.experiments[name].train) for name in names):
            assert named
            needed = named.settings.rolling_memory_bytes(named.grid)
            work = f"controls.experiments: {name}, on {named.grid.size:,} cells,"
            require_plannable(needed, work, COARSER_GRID)
        return names

    @cached_property
    def all_series(self) -> dict[str, Series]:
        """What the target `frames` runs. The user's own series take the place of the default."""
        entries = self.config["frames"]
        if self.series and entries == default_config()["frames"]:
            return self.series
        series = dict(self.series)
        for entry in entries:
            with reporting(), naming(f"frames: {entry['name']}"):
                _check_name(entry["name"], series)
                series[entry["name"]] = make_series(entry, self.config)
        return series

    def _trained_among(self, block: str) -> list[str]:
        """The default names may be missing, as they are from any list of the user's own."""
        names = self.config[block]["experiments"]
        for name in set(names) - set(self.trained):
            if name not in default_config()[block]["experiments"]:
                raise InputError(f"setting {block}.experiments: {name} is not a trained experiment")
        return [name for name in names if name in self.trained]

    def _entry(self, name: str) -> dict[str, Any]:
        return next(entry for entry in self.config["experiments"] if entry["name"] == name)

    def variant(self, name: str) -> Experiment:
        with reporting():
            if not self.variants:
                raise InputError("setting ablations.base must name a trained experiment")
        return self.variants[name]

    @cached_property
    def indexes(self) -> dict[str, ExperimentFrame]:
        """Every frame that needs an index, by the name of that index's file."""
        experiments = [*self.experiments.values(), *self.variants.values()]
        return {named.index_name: named for each in experiments for named in each.frames.values()}

    @property
    def trained(self) -> list[str]:
        return [name for name, experiment in self.experiments.items() if experiment.train]


def make_plan(changes: Mapping[str, Any]) -> Plan:
    """The default config with `changes`. Raises InputError for the first fault."""
    config = check_config(merged(default_config(), changes))
    declared_span(config)
    for region in config["regions"]:
        region_box(config, region)
    experiments: dict[str, Experiment] = {}
    series: dict[str, Series] = {}
    for entry in config["experiments"]:
        name = entry["name"]
        with naming(f"experiment {name}"):
            _check_name(name, [*experiments, *series])
            if is_series(entry):
                series[name] = make_series(entry, config)
            else:
                experiment = make_experiment(entry, config)
                _check_prior(experiment, experiments)
                experiments[name] = experiment
    return Plan(config, experiments, series)


def _check_name(name: str, taken: Iterable[str]) -> None:
    if name.lower() in map(str.lower, taken):
        raise InputError("this name is used twice; rename one")


def _check_prior(experiment: Experiment, earlier: Mapping[str, Experiment]) -> None:
    if not experiment.prior or not experiment.train:
        return
    prior = earlier.get(experiment.prior)
    if prior is None or prior.train is None:
        raise InputError(f"the prior {experiment.prior} must be a trained experiment listed above")
    names = experiment.setup.shape.parameter_names(experiment.train.settings.pairs)
    if names != prior.setup.shape.parameter_names(prior.train.settings.pairs):
        raise InputError(
            f"the prior {prior.name} has other links; give both the same L, T, index_link "
            "and factors"
        )
