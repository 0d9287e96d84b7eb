"""The questions that a reader brings. Each claim belongs to one."""

from enum import StrEnum


class Question(StrEnum):
    FIELDS = "Do our smoothed maps of past earthquakes have the scale of the paper's?"
    PEAKS = "Does the published rule find the earthquakes of the paper's northern test?"
    LARGE_EVENT = "Does a rule trained on the 1992 earthquake predict that of 2010?"
    FACTORS = "Do the power and the vorticity matter?"
    COST = "Can the paper's score rank forecasts?"

    @property
    def number(self) -> int:
        """Its number in the `question` column of claims.csv."""
        return list(Question).index(self) + 1
