"""Time the fits of the rate models on one core, beside those of another version of gprl.

python benchmarks/fit_speed.py [--other PYTHON] [--regions greece japan] [--catalog FILE]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile

from gprl.catalog.load import load_region
from gprl.catalog.model import COLUMNS
from gprl.forecasting.development_regions import DEVELOPMENT_REGIONS

WORK = {
    "etas": "`gprl forecast --model etas`",
    "rate_rule": "`gprl forecast --model rate_rule`",
    "all": "Fit all models, and forecast every month from 2010",
}

# Both versions run this. The first, small forecasts compile the code, which is not timed.
_TIMER = """
import contextlib, json, sys, tempfile, time
import gprl
from gprl.cli.main import main
from gprl.forecasting.settings import SkillSettings
try:
    from gprl.forecasting.walk_forward import forecast_rates
except ImportError:
    from gprl.forecasting.walk import forecast_rates

def forecast(*flags):
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(None):
        main(["forecast", "-o", folder, *map(str, flags)])

file, box, threshold, work = json.loads(sys.argv[1])
for model in ("etas", "rate_rule"):
    forecast("--box", -119, -118, 37, 38, "--target", "1984-01", "--model", model)
catalog = gprl.load_catalog(file)
for model in work:
    start = time.perf_counter()
    if model == "all":
        forecast_rates(catalog, SkillSettings(box, threshold, test_starts=["2010-01"]))
    else:
        region = "--catalog", file, "--box", *box, "--threshold", threshold
        forecast(*region, "--target", "2010-01", "--model", model)
    print(time.perf_counter() - start)
"""


def seconds(python: str, file: str, region: str, work: list[str]) -> list[float]:
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    if python != sys.executable:
        environment.pop("PYTHONPATH", None)  # or it would import this version
    job = json.dumps(
        [file, DEVELOPMENT_REGIONS[region].box, DEVELOPMENT_REGIONS[region].threshold, work]
    )
    done = subprocess.run(
        [python, "-c", _TIMER, job], env=environment, capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(done.stderr[-3000:])
    return [float(line) for line in done.stdout.split()]


def region_file(region: str, folder: str) -> str:
    """Its cut of the world catalog, as a file that any version can read."""
    file = f"{folder}/comcat_{region}.csv.gz"
    load_region(region, DEVELOPMENT_REGIONS[region].box).events[COLUMNS].to_csv(file, index=False)
    return file


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("--other", metavar="PYTHON", help="the Python of another version's environment")
    add("--regions", nargs="+", choices=list(DEVELOPMENT_REGIONS), default=["greece"])
    add("--catalog", metavar="FILE", help="in place of the regions' own cuts of ComCat")
    add("--work", nargs="+", choices=list(WORK), default=list(WORK))
    arguments = parser.parse_args()
    heads = ["Catalog", "Work", "Time", *(["Other", "Ratio"] if arguments.other else [])]
    print("| " + " | ".join(heads) + " |\n" + "|---" * len(heads) + "|")
    for region in arguments.regions:
        with tempfile.TemporaryDirectory() as folder:
            file = arguments.catalog or region_file(region, folder)
            pythons = filter(None, (sys.executable, arguments.other))
            timings = [seconds(python, file, region, arguments.work) for python in pythons]
        for work, own, *others in zip(arguments.work, *timings, strict=True):
            compared = "".join(f" {other:.1f} s | {other / own:.1f} x |" for other in others)
            name = file.rpartition("/")[2]
            print(f"| {name} | {WORK[work]} | {own:.1f} s |{compared}", flush=True)


if __name__ == "__main__":
    main()
