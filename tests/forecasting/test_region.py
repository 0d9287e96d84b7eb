import json

import numpy as np
import pytest
from matplotlib.path import Path as Outline

from gprl.core.errors import InputError
from gprl.forecasting.region import region_settings

RING = [[178.93, -18.01], [181.27, -17.52], [180.1, -17.3], [179.52, -16.04]]


def centres(settings):
    return np.c_[settings.grid.centres[:2]][list(settings.cells)]


@pytest.mark.parametrize("kind", ["geojson", "text"])
def test_a_polygon_across_the_date_line_holds_the_cells_that_matplotlib_finds(tmp_path, kind):
    wrapped = [[(x + 180) % 360 - 180, y] for x, y in RING]
    geojson = {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [wrapped]}}
    text = "latitude,longitude\n" + "\n".join(f"{y},{x}" for x, y in wrapped)
    (file := tmp_path / "region").write_text(json.dumps(geojson) if kind == "geojson" else text)
    points = np.mgrid[-18.95:-15:0.1, 178.05:182:0.1].reshape(2, -1).T[:, ::-1]
    expected = points[Outline(RING).contains_points(points)]
    np.testing.assert_allclose(centres(region_settings(None, file, None)), expected)


def test_a_hole_is_left_out(tmp_path):
    square = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
    shape = {"type": "MultiPolygon", "coordinates": [[square.tolist(), (square / 2).tolist()]]}
    (file := tmp_path / "ring.geojson").write_text(json.dumps(shape))
    assert len(region_settings(None, file, None).cells) == 400 - 100


@pytest.mark.parametrize(
    "text",
    [
        "west,south\n-117.6,35.7\n-117.3,35.9\n",
        "# centres\n-117.55 35.75\n-117.25\t35.95\n",
        "-117.6 -117.5 35.7 35.8 0 30 5 10 0.1 1\n-117.3 -117.2 35.9 36 0 30 5 10 0.1 1\n"
        "-110 -109.9 35.9 36 0 30 5 10 0.1 0\n",
    ],
)
def test_cells_are_read_by_corner_by_centre_or_from_a_csep_file(tmp_path, text):
    (file := tmp_path / "cells").write_text(text)
    settings = region_settings(None, None, file)
    assert settings.box == (-117.6, -117.2, 35.7, 36.0)
    np.testing.assert_allclose(centres(settings), [[-117.55, 35.75], [-117.25, 35.95]])


@pytest.mark.parametrize("tail", ["", " 0 30 4.95 5.05 0.01 1"])
def test_cells_of_any_size_are_covered_whole(tmp_path, tail):
    edges = ["179.0 179.5 40.0 40.5", "179.5 -180 40.0 40.5", "-180 -179.9 40.0 40.5"] * 2
    (file := tmp_path / "cells").write_text("".join(f"{each}{tail}\n" for each in edges))
    settings = region_settings(None, None, file)
    assert settings.box == (179, 180.1, 40, 40.5)
    assert settings.cells == tuple(range(11 * 5))


def test_a_few_points_on_a_coarser_grid_are_read_with_a_warning(tmp_path, caplog):
    (file := tmp_path / "cells").write_text("20 40\n20.5 40\n")
    assert len(region_settings(None, None, file).cells) == 2
    assert "0.5 degrees apart" in caplog.text


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        ("cells", "1.25 1.25\n1.75 1.25\n1.25 1.75\n1.75 1.75", "0.5 degrees apart"),
        ("cells", "1 1\n2 1\n1 2\n3 2", "1.0 degrees apart"),
        ("cells", "1 1.25 2 2.25 0 30 5 10 0.1 1", "cannot cover them exactly"),
        ("cells", "1 1.1 2 2.1\n1 2", "line 2"),
        ("polygon", "1 1.1 2 2.1", "give it as cells"),
        ("cells", "1.23 4.56", "does not list cells"),
        ("cells", "1 2\n35.7 -117.6", "line 2"),
        ("cells", "lon lat", "lists no points"),
        ("cells", "50 50", "outside the box"),
        ("polygon", "1 2\n3 4", "fewer than 3"),
        ("polygon", "1 1\n1.01 1\n1 1.01", "no cell"),
        ("polygon", '{"type": "Point", "coordinates": [1, 2]}', "not GeoJSON of polygons"),
    ],
)
def test_a_bad_region_is_refused_by_name(tmp_path, kind, text, words):
    (file := tmp_path / "mine.txt").write_text(text)
    with pytest.raises(InputError, match=rf"mine\.txt.*{words}"):
        region_settings([0, 5, 0, 5], **{"polygon": None, "cells": None, kind: file})
