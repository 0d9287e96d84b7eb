"""A field that the user brings, such as heat flow, as a rule records it."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path

from gprl.core.errors import InputError


@dataclass(frozen=True)
class UserField:
    """An entry of `shape.fields`. Training fills in `checksum`, and `range` unless it is given.

    The field's spline is applied to (value - low) / (high - low), held to 0 to 1.
    """

    name: str
    file: str
    column: str | None = None
    fill: float | str | None = None
    reach_km: float | None = None
    range: tuple[float, float] | None = None
    checksum: str | None = None

    def __post_init__(self) -> None:
        if self.range is not None:
            low, high = self.range
            if low >= high:
                raise InputError(f"the range of the field {self.name} must be [low, high]")
            object.__setattr__(self, "range", (low, high))

    def checked(self) -> "UserField":
        """With its file's checksum, which must be the recorded one if there is any."""
        if not Path(self.file).is_file():
            raise InputError(
                f"there is no file {self.file} for the field {self.name}; check the path "
                f"(relative paths start at {Path.cwd()}), or give --field {self.name}=FILE"
            )
        checksum = hashlib.sha256(Path(self.file).read_bytes()).hexdigest()
        if self.checksum not in (None, checksum):
            raise InputError(
                f"{self.file} has changed since the rule was trained on it as {self.name}; restore "
                "the file, or train again"
            )
        return replace(self, checksum=checksum)

    def in_place_of(self, recorded: "UserField") -> "UserField":
        """This entry for a rule trained with `recorded`, whose scale and other settings it keeps.

        Naming another file is taken as deliberate. The same file must have the same content.
        """
        checksum = recorded.checksum if self.file == recorded.file else self.checksum
        unset = [key for key in ("column", "fill", "reach_km") if getattr(self, key) is None]
        kept = {key: getattr(recorded, key) for key in unset}
        return replace(self, **kept, range=recorded.range or self.range, checksum=checksum)
