"""Made-up events, and writers of each format that share no code with the readers."""

import json

import numpy as np
import pandas as pd

QUANTITIES = ["time", "longitude", "latitude", "depth", "mag"]


def random_events(count=12, seed=0, start="2018-01-01", end="2020-01-01", west=-125, south=32):
    random = np.random.default_rng(seed)
    low, high = (np.datetime64(day, "ms").astype(np.int64) for day in (start, end))
    times = np.sort(random.integers(low, high, count)).astype("M8[ms]").astype("M8[us]")
    return pd.DataFrame(
        {
            "time": pd.to_datetime(times, utc=True),
            "longitude": ((random.uniform(west, west + 10, count) + 180) % 360 - 180).round(4),
            "latitude": random.uniform(south, south + 10, count).round(4),
            "depth": random.uniform(-1, 30, count).round(2),
            "mag": random.uniform(0.5, 6, count).round(2),
            "id": [f"ev{seed}x{number}" for number in range(count)],
            "type": "earthquake",
        }
    )


def assert_same(catalog, events):
    expected = events.sort_values(QUANTITIES, ignore_index=True)[QUANTITIES]
    pd.testing.assert_frame_equal(catalog.events[QUANTITIES], expected, check_exact=True)


def iso(time):
    return time.strftime("%Y-%m-%dT%H:%M:%S.%f")[:-3]


def lines(header, events, row):
    return "".join(f"{line}\n" for line in [*header, *map(row, events.itertuples())])


def comcat_csv(events):
    return lines(
        ["time,latitude,longitude,depth,mag,magType,id,updated,place,type"],
        events,
        lambda e: (
            f"{iso(e.time)}Z,{e.latitude},{e.longitude},{e.depth},{e.mag},ml,{e.id},"
            f'2021-01-01T00:00:00.000Z,"3 km N of Cañón, CA",{e.type}'
        ),
    )


def fdsn_text(events):
    return lines(
        ["#EventID | Time | Latitude | Longtitude | Depth/km | MagType | Magnitude | LocationName"],
        events,
        lambda e: f"{e.id}|{iso(e.time)}|{e.latitude}|{e.longitude}|{e.depth}|ML|{e.mag}|OFF COAST",
    )


def geojson(events):
    features = [
        {
            "type": "Feature",
            "properties": {"mag": e.mag, "time": e.time.value // 10**6, "type": e.type},
            "geometry": {"type": "Point", "coordinates": [e.longitude, e.latitude, e.depth]},
            "id": e.id,
        }
        for e in events.itertuples()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def quakeml(events):
    """The preferred origin and magnitude come second, after a decoy."""

    def origin(name, *values):
        tags = zip(("time", "longitude", "latitude", "depth"), values, strict=True)
        inner = "".join(f"<{tag}><value>{value}</value></{tag}>" for tag, value in tags)
        return f'<origin publicID="{name}">{inner}</origin>'

    def event(e):
        return (
            f'<event publicID="{e.id}"><description><type>region name</type></description>'
            + origin("o1", "1999-01-01T00:00:00Z", 0, 0, 5000)
            + origin("o2", iso(e.time) + "Z", e.longitude, e.latitude, round(e.depth * 1000))
            + '<magnitude publicID="m1"><mag><value>1</value></mag></magnitude>'
            f'<magnitude publicID="m2"><mag><value>{e.mag}</value></mag></magnitude>'
            "<preferredOriginID>o2</preferredOriginID>"
            f"<preferredMagnitudeID>m2</preferredMagnitudeID><type>{e.type}</type></event>"
        )

    header = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2"'
        ' xmlns:q="http://quakeml.org/xmlns/quakeml/1.2"><eventParameters>',
    ]
    return lines(header, events, event) + "</eventParameters></q:quakeml>\n"


def zmap(events, separator="\t"):
    def row(e):
        t = e.time
        year = f"{t.year + (t.day_of_year - 0.5) / 366:.2f}"
        values = [e.longitude, e.latitude, year, t.month, t.day, e.mag, e.depth, t.hour, t.minute]
        return separator.join([*map(str, values), iso(t)[-6:]])

    return lines([], events, row)


def pycsep(events, header=("lon,lat,M,time_string,depth,catalog_id,event_id",)):
    return lines(
        header, events, lambda e: f"{e.longitude},{e.latitude},{e.mag},{iso(e.time)},{e.depth},-1,"
    )


def scedc(events):
    header = ["Search results", "<PRE>", "#YYY/MM/DD HH:mm:SS.ss ET GT MAG M LAT LON DEPTH Q EVID"]

    def row(e):
        kind = "eq" if e.type == "earthquake" else "qb"
        place = f"{e.latitude:9} {e.longitude:10} {e.depth:6}"
        return f"{e.time:%Y/%m/%d} {iso(e.time)[11:]} {kind}  l {e.mag} l {place} A {e.id}"

    return lines(header, events, row) + f"\n# Number of events: {len(events)}\n</PRE>\n"


def ncedc(events):
    return lines(
        ["DateTime,Latitude,Longitude,Depth,Magnitude,MagType,EventID"],
        events,
        lambda e: (
            f"{e.time:%Y/%m/%d %H:%M:%S.%f},{e.latitude},{e.longitude},{e.depth},{e.mag},Md,{e.id}"
        ),
    )


def split_dates(events):
    return lines(
        ["YYYY MM DD HH MM SS Lat Lon Depth (km) ML"],
        events,
        lambda e: f"{e.time:%Y %m %d %H %M %S.%f} {e.latitude} {e.longitude} {e.depth} {e.mag}",
    )
