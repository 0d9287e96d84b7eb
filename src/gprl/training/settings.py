"""The settings of the genetic algorithm. The defaults are those of Table S4, and our penalty."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gprl.core.errors import InputError
from gprl.core.grid import Grid
from gprl.core.machine import require_memory
from gprl.index.settings import IndexSettings
from gprl.rule.settings import CostSettings, RuleShape

Range = tuple[float, float]

SEARCH_SIZES = {
    "paper": {"population": 100_000, "generations": 30, "mutation_rate": 0.005},
    "ranked": {"population": 1000, "generations": 30, "mutation_rate": 0.06},
}
_RANKED_START = 20  # the ranked search starts from this many times its population
_BY_SEARCH: Any = None


@dataclass(frozen=True)
class TrainingSettings:
    """A size that is left out, or None, becomes that of the chosen search."""

    population: int = _BY_SEARCH
    generations: int = _BY_SEARCH
    seed: int = 0
    alarm_penalty: float = 0.1
    mutation_rate: float = _BY_SEARCH
    genes: int = 4
    alleles: int = 4
    bayesian_update: bool = True
    rounds: int = 1
    range_shrink: float = 0.5
    amplitude_range: Range = (0, 3)
    exponent_range: Range = (0, 10)
    coefficient_range: Range = (-2, 2)
    search: str = "paper"

    def __post_init__(self) -> None:
        for name, default in SEARCH_SIZES[self.search].items():
            if getattr(self, name) is None:
                object.__setattr__(self, name, default)
        for name in ("amplitude_range", "exponent_range", "coefficient_range"):
            low, high = getattr(self, name)
            if low > high:
                raise InputError(f"setting training.{name} is inverted; write it as [low, high]")
            object.__setattr__(self, name, (low, high))

    @property
    def random_start(self) -> int:
        """The number of organisms in a generation that is drawn at random."""
        return self.population * (_RANKED_START if self.search == "ranked" else 1)


@dataclass(frozen=True)
class TrainingSetup:
    """What a training needs besides its data, as in Tables S3 and S4. `quick` marks a trial."""

    shape: RuleShape = field(default_factory=RuleShape)
    cost: CostSettings = field(default_factory=CostSettings)
    training: TrainingSettings = field(default_factory=TrainingSettings)
    quick: bool = False

    @classmethod
    def from_mapping(cls, config: Mapping[str, Any]) -> "TrainingSetup":
        return cls(
            RuleShape(**config.get("shape", {})),
            CostSettings(**config.get("cost", {})),
            TrainingSettings(**config.get("training", {})),
            config.get("quick", False),
        )

    def memory_bytes(self, index: IndexSettings, grid: Grid) -> float:
        """The measured peak of one rank, each of which holds the whole population."""
        parameters = len(self.shape.parameter_names(index.pairs))
        return index.memory_bytes(grid) + self.training.random_start * (100 + 14 * parameters)

    def check_memory(self, index: IndexSettings, grid: Grid, ranks: int = 1) -> None:
        require_memory(
            ranks * self.memory_bytes(index, grid),
            f"training {self.training.population:,} organisms on {grid.size:,} cells"
            + (f" with {ranks} ranks" if ranks > 1 else ""),
            "lower the population, use a larger step, or use fewer ranks",
            processes=ranks,
        )
