"""Experiments: a stored or a trained rule, and the frames on which it is trained and tested."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from typing import Any

from gprl.core.errors import InputError
from gprl.core.grid import Box, Grid
from gprl.core.machine import require_plannable
from gprl.core.months import month_label, parse_epoch
from gprl.core.schema import merged
from gprl.core.storage import digest
from gprl.epochs.frame import Frame
from gprl.index.settings import IndexSettings
from gprl.rule.files import PUBLISHED, load_rule, trained_quickly, with_settings
from gprl.training.settings import SEARCH_SIZES, TrainingSetup

SECTIONS = ("index", "shape", "cost", "training")
COARSER_GRID = "use a larger step (index.step) or a smaller region"


@dataclass(frozen=True)
class ExperimentFrame:
    """A frame as an experiment lists it: with its region's name, and its index's settings."""

    region: str
    frame: Frame
    settings: IndexSettings

    @property
    def grid(self) -> Grid:
        return self.frame.grid

    @property
    def target(self) -> int:
        return self.frame.target

    @property
    def name(self) -> str:
        return f"{self.region}_{month_label(self.target)}"

    @property
    def index_name(self) -> str:
        """Experiments share an index file when they share its settings."""
        return f"{self.name}_{digest(self.describe())[:6]}"

    def describe(self) -> dict[str, Any]:
        return {"frame": self.frame.describe(), "index": asdict(self.settings)}


@dataclass(frozen=True)
class Experiment:
    """A rule and its tests.

    `stored` is `published` or the path of a rule file. Without it, the rule is trained on `train`,
    starting from the experiment named `prior` if there is one.
    """

    name: str
    setup: TrainingSetup
    stored: str | None
    train: ExperimentFrame | None
    tests: tuple[ExperimentFrame, ...]
    prior: str | None

    @property
    def frames(self) -> dict[str, ExperimentFrame]:
        return {named.name: named for named in (self.train, *self.tests) if named}

    @property
    def test_settings(self) -> dict[str, Any]:
        """The part of the setup that matters once the rule exists."""
        return {key: value for key, value in asdict(self.setup).items() if key != "training"}


@contextmanager
def naming(where: str) -> Iterator[None]:
    """Say which part of the config a fault is in."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def region_box(config: Mapping[str, Any], region: str) -> Box:
    if region not in config["regions"]:
        known = ", ".join(config["regions"])
        raise InputError(f"there is no region {region}; add it to `regions`, or use one of {known}")
    with naming(f"region {region}"):
        return Box.parse(config["regions"][region])


def make_experiment(entry: Mapping[str, Any], config: Mapping[str, Any]) -> Experiment:
    if ("rule" in entry) == ("train" in entry):
        raise InputError("give either `train` or `rule`")
    if "afresh" in entry or ("train" in entry and set(entry["train"]) != {"region", "target"}):
        raise InputError("give `train` one `target`, or `targets`; only those can be `afresh`")
    changes = {section: entry.get(section, {}) for section in SECTIONS}
    sections = merged({section: config[section] for section in SECTIONS}, changes)
    if "rule" in entry:
        if not entry.get("tests") or "prior" in entry or "training" in entry:
            raise InputError("a stored `rule` needs `tests`, and takes no `prior` or `training`")
        sections = _sections_of_stored_rule(entry["rule"], config, changes)
    settings, setup = (
        IndexSettings.from_mapping(sections["index"]),
        TrainingSetup.from_mapping(sections),
    )
    # With its fields' checksums in the setup, a changed table makes the workflow train again.
    fields = tuple(field.checked() for field in setup.shape.used_fields.values())
    setup = replace(setup, shape=replace(setup.shape, fields=fields))
    if config["quick"]:
        caps = {
            key: min(cap, getattr(setup.training, key))
            for key, cap in config["quick_training"].items()
            if key != "seeds"
        }
        setup = replace(setup, training=replace(setup.training, **caps), quick=True)

    def named_frame(where: Mapping[str, Any]) -> ExperimentFrame:
        box = region_box(config, where["region"])
        return ExperimentFrame(
            where["region"], settings.frame(box, parse_epoch(where["target"])), settings
        )

    train = named_frame(entry["train"]) if "train" in entry else None
    tests = tuple(map(named_frame, entry.get("tests", [])))
    for named in filter(None, (train, *tests)):
        work = f"a grid of {named.grid.size:,} cells"
        require_plannable(settings.memory_bytes(named.grid), work, COARSER_GRID)
    if train:
        work = f"training {setup.training.population:,} organisms on {train.grid.size:,} cells"
        cure = "lower the population, or use a larger index.step"
        require_plannable(setup.memory_bytes(settings, train.grid), work, cure)
    return Experiment(entry["name"], setup, entry.get("rule"), train, tests, entry.get("prior"))


def with_search(entry: Mapping[str, Any], config: Mapping[str, Any], search: str) -> dict[str, Any]:
    """An entry under another search. Sizes chosen for its own search do not carry over."""
    if search == (config["training"] | entry.get("training", {}))["search"]:
        return dict(entry)
    return merged(entry, {"training": {"search": search, **dict.fromkeys(SEARCH_SIZES[search])}})


@dataclass(frozen=True)
class Series:
    """An experiment that trains on each of a run of months. `first` is that of its first month."""

    first: Experiment
    last_target: int
    afresh: bool

    @property
    def start(self) -> ExperimentFrame:
        assert self.first.train
        return self.first.train

    def describe(self) -> dict[str, Any]:
        own = {"setup": asdict(self.first.setup), "last_target": self.last_target}
        return {**self.start.describe(), **own, "afresh": self.afresh}


def is_series(entry: Mapping[str, Any]) -> bool:
    return "targets" in entry.get("train", {})


def make_series(entry: Mapping[str, Any], config: Mapping[str, Any]) -> Series:
    if not is_series(entry) or "target" in entry["train"] or {"tests", "prior"} & set(entry):
        raise InputError(
            "a run of frames needs `train: {region: NAME, targets: [FIRST, LAST]}`. Each month is "
            "tested on the next, so it takes no `target`, `tests` or `prior`"
        )
    first, last = map(parse_epoch, entry["train"]["targets"])
    if first > last:
        raise InputError("`targets` is inverted; write it as [first month, last month]")
    single = {key: value for key, value in entry.items() if key != "afresh"}
    single["train"] = {"region": entry["train"]["region"], "target": first}
    return Series(make_experiment(single, config), last, entry.get("afresh", False))


def _sections_of_stored_rule(
    source: str, config: Mapping[str, Any], changes: Mapping[str, Any]
) -> dict[str, Any]:
    """A rule file keeps its own settings. Table S2 keeps its links and follows the config."""
    rule = load_rule(source)
    if source == PUBLISHED:
        links = {"spatial_km", "temporal_epochs", "index_link", "combination", "vorticity_type"}
        links |= {"factors", "fields"}
        general = {
            section: {key: value for key, value in config[section].items() if key not in links}
            for section in SECTIONS
        }
        changes = merged(general, changes)
    rule = with_settings(rule, changes)
    sections = {section: asdict(getattr(rule, section)) for section in ("index", "shape", "cost")}
    return {**sections, "quick": trained_quickly(source)}
