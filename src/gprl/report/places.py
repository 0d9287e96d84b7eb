"""Where a box or an earthquake is, in words."""

from gprl.core.basemap import countries_in, nearest_place, places_in
from gprl.core.grid import Box
from gprl.core.sphere import wrapped
from gprl.core.words import listed

_MOST_PLACES, _MOST_COUNTRIES = 5, 3


def position_text(longitude: float, latitude: float) -> str:
    return f"{_angle(latitude, 'NS', '.1f')} {_angle(wrapped(longitude), 'EW', '.1f')}"


def region_text(name: str, box: Box) -> str:
    west, east = (_angle(wrapped(edge), "EW") for edge in (box.west, box.east))
    south, north = (_angle(edge, "NS") for edge in (box.south, box.north))
    if countries := countries_in(box):
        others = ["other countries"] * (len(countries) > _MOST_COUNTRIES)
        where = f"Its towns are in {listed(countries[:_MOST_COUNTRIES] + others)}."
    else:
        town, km, way, country = nearest_place(*box.centre)
        where = f"{town}, {country}, is {km:.0f} km to the {way} of its centre."
    return (
        f"The region {name} spans {west} to {east} and {south} to {north}, down to "
        f"{box.bottom:g} km. {where}"
    )


def spread_places(box: Box) -> list[tuple[str, float, float]]:
    """The largest that lie on different lines of a map, so that their names cannot meet."""
    chosen: list[tuple[str, float, float]] = []
    for name, x, y in places_in(box):
        if all(abs(y - other) > box.extent[1] / 10 for _, _, other in chosen):
            chosen.append((name, round(float(x), 2), float(y)))
    return chosen[:_MOST_PLACES]


def _angle(degrees: float, sides: str, form: str = "g") -> str:
    return f"{abs(degrees):{form}}°{sides[int(degrees < 0)]}"
