"""The table of rules. The config expands into its rows, and every score comes from one of them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from gprl.core.grid import Grid
from gprl.core.months import month_label
from gprl.core.storage import digest
from gprl.epochs.frame import Frame
from gprl.index.settings import IndexSettings
from gprl.rule.files import BoxAndMonth
from gprl.training.settings import TrainingSetup

# In the study `frames`, the name of the row that keeps the first month's rule for all later months.
TRAINED_ONCE = "trained_once"
_FULL_SIZE = 1_000_000  # organisms in a search. The paper's has three million.


@dataclass(frozen=True)
class NamedFrame:
    """A frame as the config lists it: with its region's name, and its index's settings."""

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
        """Rules share an index file when they share its settings."""
        return f"{self.name}_{digest(self.index_recipe)[:6]}"

    @property
    def index_recipe(self) -> dict[str, Any]:
        return {"frame": self.frame.describe(), "index": asdict(self.settings)}

    def at(self, target: int) -> "NamedFrame":
        """The same grid and settings, for another month."""
        return replace(self, frame=self.frame.at(target))

    def describe(self) -> dict[str, Any]:
        return {"region": self.region, **self.index_recipe}

    @classmethod
    def from_description(cls, about: Mapping[str, Any]) -> "NamedFrame":
        frame = Frame.from_description(about["frame"])
        return cls(about["region"], frame, IndexSettings.from_mapping(about["index"]))


@dataclass(frozen=True)
class RuleRow:
    """One rule: where it comes from, and the months on which it is scored."""

    # `rules/EXPERIMENT`, or `STUDY/EXPERIMENT/NAME` in any other study, such as seeds or world
    id: str
    catalog: str  # the name of its catalog's folder
    setup: TrainingSetup
    train: NamedFrame | None
    tests: tuple[NamedFrame, ...]
    prior: str | None = None  # the id of the rule whose last generation starts the search
    stored: str | None = None  # `published`, `world` or a file, for a row that trains nothing
    batch: str = ""  # the folder of the small rules that it is trained with; or it gets an MPI job
    controlled: bool = False  # whether it is scored on every month after those that it saw
    first_month: int | None = None  # of those, if it is fixed
    blind_from: int | None = None  # the first month that came after its study was set up
    # A variant meets its study's targets: those of this catalog, above this magnitude.
    judged_on: str = ""
    judged_above: float | None = None
    part: int = 1  # of the world's tiles, on which it is scored
    # For a row of a fair test: the test's name, and the row's labels in evidence.csv.
    test: str = ""
    variant: str = ""
    strength: int | None = None  # the mean number of events in a planted precursor

    @property
    def study(self) -> str:
        return self.id.split("/")[0]

    @property
    def experiment(self) -> str:
        return self.id.split("/")[1]

    @property
    def name(self) -> str:
        return self.id.rpartition("/")[2]

    @property
    def label(self) -> str:
        """Its name among the rules of its experiment, which differ in their seeds."""
        is_first_seed = self.study == "rules" and self.train
        return f"seed_{self.setup.training.seed}" if is_first_seed else self.name

    @property
    def file(self) -> str:
        """Where its rule is trained to, in the run's folder."""
        return f"{self.batch}/{self.name}.json" if self.batch else f"{self.id}.json"

    @property
    def is_full_size(self) -> bool:
        training = self.setup.training
        return training.population * training.generations * training.rounds >= _FULL_SIZE

    @property
    def threshold_of_targets(self) -> float:
        return self.setup.cost.threshold if self.judged_above is None else self.judged_above

    @property
    def frames(self) -> dict[str, NamedFrame]:
        return {named.name: named for named in (self.train, *self.tests) if named}

    @property
    def first_frame(self) -> NamedFrame:
        """The training frame, or for a rule that is not trained its first test."""
        return self.train or self.tests[0]

    @property
    def test_settings(self) -> dict[str, Any]:
        """The part of the setup that matters once the rule exists."""
        return {key: value for key, value in asdict(self.setup).items() if key != "training"}

    def batched(self, batch: str) -> "RuleRow":
        """In this batch, unless its search is worth an MPI job of its own."""
        return self if self.is_full_size else replace(self, batch=batch)

    def with_seed(self, seed: int, new_id: str) -> "RuleRow":
        setup = replace(self.setup, training=replace(self.setup.training, seed=seed))
        return replace(self, id=new_id, setup=setup)

    def describe(self) -> dict[str, Any]:
        """As plain values, which is how a workflow job is given its rows."""
        frames = {
            "train": self.train and self.train.describe(),
            "tests": [named.describe() for named in self.tests],
        }
        return {**vars(self), "setup": asdict(self.setup), **frames}

    @classmethod
    def from_description(cls, about: Mapping[str, Any]) -> "RuleRow":
        parts = {
            "setup": TrainingSetup.from_mapping(about["setup"]),
            "train": about["train"] and NamedFrame.from_description(about["train"]),
            "tests": tuple(map(NamedFrame.from_description, about["tests"])),
        }
        return cls(**{**about, **parts})


def frame_role(frame: Frame, seen: Sequence[BoxAndMonth]) -> str:
    """`training`, `test`, or `hindsight`: where the rule saw that month or a later one.

    `seen` has the box and month of the rule's own training, and then those of its priors.
    """
    if seen and seen[0] == (frame.grid.box, frame.target):
        return "training"
    if any(box.overlaps(frame.grid.box) and month >= frame.target for box, month in seen):
        return "hindsight"
    return "test"
