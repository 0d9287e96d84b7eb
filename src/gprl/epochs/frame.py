"""An epoch frame: a grid, a target month, and the months of history before it."""

from dataclasses import dataclass, replace
from typing import Any

from gprl.core.errors import InputError
from gprl.core.grid import Box, Grid
from gprl.core.months import month_label, parse_epoch


@dataclass(frozen=True)
class Frame:
    """`target` is the month to predict, as an epoch. In this package it means nothing else."""

    grid: Grid
    target: int
    history_epochs: int = 119

    @property
    def history(self) -> range:
        """The only epochs that a prediction may see."""
        return range(self.target - self.history_epochs, self.target)

    @property
    def months(self) -> range:
        """The history and the target: all that it takes to score a prediction."""
        return range(self.history.start, self.target + 1)

    def at(self, target: int) -> "Frame":
        return replace(self, target=target)

    def __str__(self) -> str:
        return f"box {self.grid.box}, target {month_label(self.target)}"

    def check_covered(self, catalog: str, first_epoch: int, last_epoch: int) -> None:
        """Refuse a history outside the catalog's span. The target may be the month after it."""
        problem = (
            f"catalog {catalog} covers {month_label(first_epoch)} to {month_label(last_epoch)}, "
            f"but the target {month_label(self.target)} needs "
            f"{month_label(self.history[0])} to {month_label(self.history[-1])}"
        )
        if self.history[-1] > last_epoch:
            raise InputError(f"{problem}; choose a target up to {month_label(last_epoch + 1)}")
        if self.history[0] < first_epoch:
            raise InputError(f"{problem}; choose a later target or lower history_epochs")

    def describe(self) -> dict[str, Any]:
        return {
            "box": self.grid.box.edges,
            "step": list(self.grid.step),
            "target": month_label(self.target),
            "history_epochs": self.history_epochs,
        }

    @classmethod
    def from_description(cls, about: dict[str, Any]) -> "Frame":
        grid = Grid(Box(*about["box"]), tuple(about["step"]))
        return cls(grid, parse_epoch(about["target"]), about["history_epochs"])
