"""The names by which seismologists know some large earthquakes."""

from gprl.core.sphere import wrapped

# By month: the name, and the epicentre's longitude and latitude.
NAMED_EARTHQUAKES = {
    "1989-10": ("Loma Prieta", -121.9, 37.0),
    "1992-04": ("Cape Mendocino", -124.2, 40.3),
    "1992-06": ("Landers", -116.4, 34.2),
    "1992-12": ("Flores", 121.9, -8.5),
    "1994-01": ("Northridge", -118.5, 34.2),
    "1994-10": ("Shikotan", 147.3, 43.8),
    "1995-01": ("Kobe", 135.0, 34.6),
    "1995-07": ("Antofagasta", -70.3, -23.3),
    "1995-10": ("Colima-Jalisco", -104.2, 19.1),
    "1999-08": ("Izmit", 29.9, 40.7),
    "1999-09": ("Chi-Chi", 121.0, 23.8),
    "1999-10": ("Hector Mine", -116.3, 34.6),
    "2001-06": ("Arequipa", -73.6, -16.3),
    "2002-11": ("Denali", -147.5, 63.5),
    "2003-09": ("Tokachi-Oki", 143.9, 41.8),
    "2004-12": ("Sumatra-Andaman", 96.0, 3.3),
    "2005-03": ("Nias", 97.1, 2.1),
    "2005-10": ("Kashmir", 73.6, 34.5),
    "2007-08": ("Pisco", -76.6, -13.4),
    "2007-09": ("Bengkulu", 101.4, -4.4),
    "2008-05": ("Wenchuan", 103.3, 31.0),
    "2009-09": ("Samoa", -172.1, -15.5),
    "2010-01": ("Haiti", -72.6, 18.4),
    "2010-02": ("Maule", -72.9, -36.1),
    "2010-04": ("El Mayor-Cucapah", -115.3, 32.3),
    "2010-09": ("Darfield", 171.8, -43.5),
    "2011-03": ("Tohoku", 142.4, 38.3),
    "2012-04": ("Wharton Basin", 93.1, 2.3),
    "2012-10": ("Haida Gwaii", -132.1, 52.8),
    "2014-04": ("Iquique", -70.8, -19.6),
    "2015-04": ("Gorkha", 84.7, 28.2),
    "2015-09": ("Illapel", -71.7, -31.6),
    "2016-04": ("Kumamoto", 130.8, 32.8),
    "2016-11": ("Kaikoura", 173.1, -42.7),
    "2017-09": ("Chiapas", -93.9, 15.0),
    "2018-09": ("Palu", 119.8, -0.3),
    "2019-07": ("Ridgecrest", -117.6, 35.8),
    "2021-07": ("Chignik", -157.9, 55.4),
    "2023-02": ("Kahramanmaras", 37.0, 37.2),
    "2024-01": ("Noto", 137.3, 37.5),
    "2025-03": ("Mandalay", 95.9, 22.0),
    "2025-07": ("Kamchatka", 160.2, 52.5),
}
_NEAR_DEGREES, _LEAST_MAGNITUDE = 0.3, 6.5


def earthquake_name(month: str, longitude: float, latitude: float, magnitude: float) -> str:
    """Such as `M7.1 Ridgecrest`, or just the magnitude."""
    name, x, y = NAMED_EARTHQUAKES.get(month, ("", 0, 0))
    is_there = max(abs(wrapped(longitude - x)), abs(latitude - y)) < _NEAR_DEGREES
    return f"M{magnitude:.1f} {name if is_there and magnitude > _LEAST_MAGNITUDE else ''}".strip()
