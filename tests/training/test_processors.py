"""One seed gives one result, whatever instructions the processor offers."""

import os
import platform
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(platform.machine() != "x86_64", reason="the settings are for x86-64"),
]

# Each hides newer instructions from Numba, NumPy, OpenBLAS and the C library.
PROCESSORS = {
    "this one": {},
    "SSE2": {
        "NUMBA_CPU_NAME": "x86-64",
        "NUMBA_CPU_FEATURES": "",
        "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4",
        "OPENBLAS_CORETYPE": "Nehalem",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA",
    },
    "AVX2": {
        "NUMBA_CPU_NAME": "haswell",
        "NUMBA_CPU_FEATURES": "",
        "NPY_DISABLE_CPU_FEATURES": "X86_V4",
    },
}

PROGRAM = """
import hashlib, json, pathlib, numpy as np, gprl
from gprl.training import checkpoints

def note(path, generation, about):
    arrays = generation.levels, generation.objective, generation.greatest_objective
    digest = hashlib.sha256(b"".join(each.tobytes() for each in arrays)).hexdigest()
    print(digest, about["fingerprint"])

checkpoints.write_generation = note
from gprl.epochs.select import observed_magnitudes
from gprl.core.grid import Box
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.training.settings import TrainingSetup
from gprl.training.train import train

points = np.random.default_rng(0).uniform([-119, 33, 0], [-116, 38, 90], (500, 3))
np.savetxt("heat.txt", points, header="lon lat heat", comments="")
field = {"name": "heat", "file": "heat.txt", "fill": "nearest"}
shapes = [
    {},
    {"index_link": "spline"},
    {"combination": "product"},
    {"vorticity_type": "horizontal", "vorticity": "consistent"},
    {"factors": ["laplacian", "gradient_maximum", "gradient_height", "heat"], "fields": [field]},
]
catalog = gprl.load_catalog()
for normalisation in ("upper_bound", "min_max"):
    settings = IndexSettings(normalisation=normalisation)
    frame = settings.frame(Box.parse([-118.5, -116.5, 34, 37, -5, 20]), 10474)
    index = compute_index(catalog, frame, settings)
    observed = observed_magnitudes(catalog.events, frame.grid, frame.target)
    for shape in shapes:
        for search, population in (("paper", 1500), ("ranked", 150)):
            size = {"search": search, "population": population, "generations": 5}
            size["alarm_penalty"] = 0.1
            setup = TrainingSetup.from_mapping({"shape": shape, "training": size})
            training = train(index, observed, setup, checkpoint=pathlib.Path("none"), warn=False)
            training.save("rule.json")
            print(json.dumps(json.load(open("rule.json"))))
"""


def test_every_generation_and_rule_file_is_the_same(tmp_path):
    def run(name):
        (folder := tmp_path / name).mkdir()
        environment = os.environ | PROCESSORS[name]
        command = [sys.executable, "-c", PROGRAM]
        return subprocess.check_output(command, cwd=folder, env=environment, text=True).splitlines()

    with ThreadPoolExecutor(2) as pool:
        own, *others = pool.map(run, PROCESSORS)
    assert len(set(own)) == 2 * 5 * 2 * (5 + 1)
    for other in others:
        assert other == own
