"""The questions that a reader brings. Each claim belongs to one."""

from enum import StrEnum


class Question(StrEnum):
    FIELDS = "Do we get the paper's fields?"
    PEAKS = "Does its published rule find the peaks in the test box?"
    LARGE_EVENT = "Does a rule trained on 1992 predict 2010?"
    FACTORS = "Do power and vorticity matter?"
    COST = "Can the paper's cost rank forecasts?"

    @property
    def number(self) -> int:
        """Its place in the report, and in the `question` column of claims.csv."""
        return list(Question).index(self) + 1
