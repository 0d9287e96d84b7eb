import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from pyproj import Geod

from gprl.core.basemap import lines_in, nearest_place
from gprl.core.grid import Box
from gprl.figures import scales
from gprl.figures.maps import base_map


def labels_of(edges):
    axes = Figure().subplots()
    base_map(axes, Box(*edges, 0, 1), 3)
    return axes, [text.get_text() for text in axes.texts]


@pytest.mark.parametrize(
    ("edges", "place"),
    [
        ((-125, -114, 32, 42), "Los Angeles"),
        ((135, 143, 33, 39), "Tokyo"),
        ((176, 183, -21, -15), "Suva"),
        ((-155, -145, 58, 63), "Anchorage"),
    ],
)
def test_a_map_names_a_place_and_has_a_true_scale_bar(edges, place):
    axes, (length, *places) = labels_of(edges)
    assert any(name in (place, "Nasinu") for name in places)
    to_degrees = axes.transAxes + axes.transData.inverted()
    (west, y), (east, _) = to_degrees.transform(axes.lines[0].get_xydata())
    metres = Geod(ellps="WGS84").inv(west, y, east, y)[2]
    assert metres / 1000 == pytest.approx(float(length.removesuffix(" km")), rel=0.01)


def test_open_ocean_names_the_nearest_place():
    name, km, way, _ = nearest_place(-152, 20)  # east of Hawaii
    assert (way, 250 < km < 400) == ("W", True)
    assert name in labels_of((-153, -151, 19, 21))[1][1]


def test_the_san_andreas_fault_passes_parkfield_and_japan_has_none_of_it():
    points = np.vstack(lines_in(Box(-121, -120, 35, 36.5, 0, 1), "faults"))
    assert np.hypot(*(points - [-120.43, 35.9]).T).min() < 0.06
    assert lines_in(Box(135, 143, 33, 39, 0, 1), "faults") == []


@pytest.mark.parametrize("name", ["INDEX", "ENERGY", "RATE", "MAGNITUDE", "ALARM"])
def test_every_colour_map_reads_in_grey(name):
    light = getattr(scales, name)(np.linspace(0, 1, 17))[:, :3] ** 2.2 @ [0.2126, 0.7152, 0.0722]
    assert len(set(np.sign(np.diff(light)))) == 1


def test_a_signed_field_is_white_at_zero():
    assert min(scales.SIGNED(0.5)) > 0.98


def test_a_field_with_one_peak_gets_a_logarithmic_scale_and_no_peak_is_clipped():
    peaked, flat = np.geomspace(1e-60, 5, 1000), np.linspace(0, 5, 1000)
    assert scales.positive([peaked], scales.INDEX, "").norm(5e-3) == pytest.approx(0.5)
    assert scales.positive([flat], scales.INDEX, "").norm(2.5) == pytest.approx(0.5)
    assert scales.signed([peaked, -flat], "").norm([-5, 0, 5]).tolist() == pytest.approx(
        [0, 0.5, 1]
    )


@pytest.mark.slow
def test_two_processes_write_the_same_bytes(tmp_path):
    script = """
import sys, numpy
from gprl.core.grid import Box, Grid
from gprl.figures.draw import draw
from gprl.figures.style import save
grid = Grid(Box(-123, -121, 37, 39, 0, 5))
figure = draw("skill.forecast_map", grid, numpy.geomspace(1e-5, 1, grid.size), "title", "label")
save(figure, [f"{sys.argv[1]}.{kind}" for kind in ("png", "pdf", "svg")], dpi=50)
"""
    for name in "ab":
        subprocess.run([sys.executable, "-c", script, tmp_path / name], check=True)
    for kind in ("png", "pdf", "svg"):
        assert (tmp_path / f"a.{kind}").read_bytes() == (tmp_path / f"b.{kind}").read_bytes()
