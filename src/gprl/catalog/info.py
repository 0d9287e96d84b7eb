"""What a result needs to know about the catalog behind it."""

from dataclasses import dataclass

BUNDLED = "bundled"
BUNDLED_SPAN = ("1980-01", "2025-10")

# A catalog that is complete only from this magnitude up lacks most of what the paper's index sums.
THIN_MAGNITUDE = 2.0


@dataclass(frozen=True)
class CatalogInfo:
    """Stored, through `dataclasses.asdict`, under `catalog` in every file made from the catalog."""

    name: str
    checksum: str
    first_epoch: int
    last_epoch: int
    events: int
    smallest_magnitude: float | None
    bundled: bool = False
    completeness: float | None = None
    cut_off_day: str | None = None  # set if the last month looks unfinished: see catalog/ending.py
    lulls_are_real: bool = False  # the user's word that what looks like a hole is none
    study_completeness: float | None = None  # in the boxes and months of the user's own regions

    @property
    def last_whole_epoch(self) -> int:
        return self.last_epoch - bool(self.cut_off_day)

    @property
    def complete_from(self) -> float | None:
        """Files of the first release have no estimate; their smallest magnitude stands in."""
        return self.smallest_magnitude if self.completeness is None else self.completeness

    @property
    def thin(self) -> bool:
        return self.complete_from is not None and self.complete_from >= THIN_MAGNITUDE

    @property
    def label(self) -> str:
        """The words by which figures and tables name the catalog."""
        complete = (
            self.complete_from if self.study_completeness is None else self.study_completeness
        )
        if complete is not None and complete >= THIN_MAGNITUDE:
            return f"{self.name} (M{complete:.1f}+, thinner than the paper's data)"
        return self.name
