"""The formats of location programs and bulletins give the events that were written."""

import gzip
import sys
from functools import partial

import pytest
from catalog import standard_writers as write
from catalog.writers import assert_same, random_events

from gprl.core.errors import InputError

WRITERS = {
    "hypoDD": write.hypodd_reloc,
    "hypoDD phases": write.hypodd_phases,
    "GrowClust": write.growclust,
    "JMA": write.jma_deck,
    "Hypoinverse": write.hypoinverse,
    "Hypoinverse archive": write.hypoinverse_archive,
    "HYPO71": write.hypo71,
    "SeisComP": write.seiscomp,
    "Excel 2003": write.excel_2003,
    "NDK": write.ndk,
    "Nordic": write.nordic,
    "compact Nordic": partial(write.nordic, picks=False),
    "ISF": write.isf,
}
NEED_OBSPY = ("NDK", "Nordic", "compact Nordic", "ISF")


def coarse_events(**where):
    """Events with no more digits than any of the formats holds."""
    events = random_events(**where).round({"longitude": 2, "latitude": 2, "depth": 1, "mag": 1})
    return events.assign(time=events["time"].dt.floor("100ms"))


def writer(name):
    if name in NEED_OBSPY:
        pytest.importorskip("obspy")
    return WRITERS[name]


@pytest.mark.parametrize("where", [{}, {"west": 165, "south": -45}], ids=["NW", "SE"])
@pytest.mark.parametrize("name", WRITERS)
def test_formats(read, name, where):
    events = coarse_events(**where)
    text = writer(name)(events)
    for content in (text, gzip.compress(text.replace("\n", "\r\n").encode("utf-8-sig"))):
        catalog = read(content)
        assert_same(catalog, events)
        assert not catalog.left_out


@pytest.mark.parametrize("name", ["JMA", "Hypoinverse", "SeisComP", "Nordic", "ISF"])
def test_blasts_are_left_out(read, name):
    events = coarse_events().assign(type=["quarry blast"] + 11 * ["earthquake"])
    assert_same(read(writer(name)(events)), events[1:])


@pytest.mark.parametrize("name", ["hypoDD phases", "JMA", "Hypoinverse", "NDK", "Nordic", "ISF"])
def test_a_damaged_event_is_named_by_its_line(read, name):
    events = coarse_events(start="2018-01-02", end="2018-12-30")
    events.loc[11, "time"] = events.loc[11, "time"].replace(year=2019)
    text = writer(name)(events).replace("2019", "2x19")
    first_line = len(writer(name)(events[:11]).removesuffix("STOP\n").splitlines()) + 1
    with pytest.raises(InputError, match=f"line {first_line}: .*skip_unreadable"):
        read(text)
    catalog = read(text, skip_unreadable=True)
    assert_same(catalog, events[:11])
    assert catalog.left_out == {"unreadable": 1}


def test_the_rough_depths_and_negative_magnitudes_of_jma(read):
    def line(minute, depth, magnitude):
        start = f"J2001020309{minute}05       3530       13945"
        return write.place(96, (1, start), (45, depth), (53, magnitude)) + "\n"

    events = read(line(10, " 40  ", "-3") + line(20, " 1234", "A2")).events
    assert events[["latitude", "longitude", "depth", "mag"]].to_numpy().tolist() == [
        [35.5, 139.75, 40, -0.3],
        [35.5, 139.75, 12.34, -1.2],
    ]
    assert str(events["time"][0]) == "2001-02-03 00:10:05+00:00"


@pytest.mark.parametrize("name", NEED_OBSPY)
def test_without_obspy_the_refusal_names_the_extra(read, monkeypatch, name):
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match=r"events\.dat is in the .* format.*gprl\[obspy\]"):
        read(WRITERS[name](coarse_events()))
