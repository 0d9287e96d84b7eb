"""What a result needs to know about the catalog behind it."""

from dataclasses import dataclass

BUNDLED = "bundled"
BUNDLED_SPAN = ("1980-01", "2025-10")

# A catalog that starts at or above this magnitude lacks most of what the paper's index sums.
_THIN_MAGNITUDE = 2.0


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

    @property
    def thin(self) -> bool:
        return self.smallest_magnitude is not None and self.smallest_magnitude >= _THIN_MAGNITUDE

    @property
    def label(self) -> str:
        """The words by which figures and tables name the catalog."""
        if self.thin:
            return f"{self.name} (M{self.smallest_magnitude:.1f}+, thinner than the paper's data)"
        return self.name
