"""The regions in which the method is tested. A new one is one entry here (docs/contributing.md)."""

from dataclasses import dataclass

from gprl.catalog.world import DEEPEST_KM


@dataclass(frozen=True)
class Region:
    """`training_months` are the first four from 1990 on with an earthquake above M6.8."""

    edges: tuple[float, float, float, float]  # W E S N
    complete_above: float  # the catalog holds about every event over this magnitude
    training_months: str
    top_km: float = 0

    @property
    def box(self) -> list[float]:
        return [*self.edges, self.top_km, DEEPEST_KM]


def region_folder(region: str) -> str:
    """The name of the folder of its catalog."""
    return f"comcat_{region}"


STUDY_REGIONS = {
    # California's networks put some events above sea level, the 1992 Landers earthquake among them.
    "california": Region((-125, -114, 32, 42), 3.49, "1992-04 1992-06 1999-10 2010-04", -10),
    "japan": Region((130, 146, 30, 45), 4.49, "1992-07 1993-07 1994-12 1995-01"),
    "chile": Region((-76, -68, -38, -18), 4.49, "1995-07 1997-10 1998-01 2007-11"),
    "alaska": Region((-165, -141, 53, 64), 3.99, "1991-05 1992-08 1993-05 1999-12"),
    "greece": Region((19, 29, 34, 42), 4.49, "2008-02 2014-05 2020-10"),
    "mexico": Region((-106, -92, 13, 20), 4.49, "1993-09 1995-09 1995-10 1996-02"),
    "philippines": Region((119, 128, 4, 20), 4.49, "1990-06 1990-07 1991-02 1992-05"),
}
