"""The names by which seismologists know the large earthquakes of the paper's region."""

from gprl.core.sphere import wrapped

# By month: the name, and the epicentre's longitude and latitude.
NAMED_EARTHQUAKES = {
    "1989-10": ("Loma Prieta", -121.9, 37.0),
    "1992-04": ("Cape Mendocino", -124.2, 40.3),
    "1992-06": ("Landers", -116.4, 34.2),
    "1994-01": ("Northridge", -118.5, 34.2),
    "1999-10": ("Hector Mine", -116.3, 34.6),
    "2010-04": ("El Mayor-Cucapah", -115.3, 32.3),
    "2019-07": ("Ridgecrest", -117.6, 35.8),
}
_NEAR_DEGREES, _LEAST_MAGNITUDE = 0.3, 6.5


def earthquake_name(month: str, longitude: float, latitude: float, magnitude: float) -> str:
    """Such as `M7.1 Ridgecrest`, or just the magnitude."""
    name, x, y = NAMED_EARTHQUAKES.get(month, ("", 0, 0))
    is_there = max(abs(wrapped(longitude - x)), abs(latitude - y)) < _NEAR_DEGREES
    return f"M{magnitude:.1f} {name if is_there and magnitude > _LEAST_MAGNITUDE else ''}".strip()
