"""Ask pip whether the pinned versions have wheels for each Python and machine that we allow.

python tools/check_pins.py [--dev] [--pythons 3.15]

It downloads some gigabytes into a temporary folder, and installs nothing. It fails if a wheel is
missing that check_python.py does not know of.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from check_python import COMPILED, PYTHONS

ENVS = Path(__file__).resolve().parents[1] / "envs"

# pip counts older releases of macOS in by itself, but each release of glibc has to be named.
_GLIBCS = ["manylinux2014", *(f"manylinux_2_{minor}" for minor in range(17, 29))]
MACHINES = {
    "Linux x86-64": [f"{glibc}_x86_64" for glibc in _GLIBCS],
    "Linux arm64": [f"{glibc}_aarch64" for glibc in _GLIBCS],
    "macOS arm64": ["macosx_14_0_arm64"],
}

# Published only as source, in pure Python. pip takes only wheels for another machine.
_SOURCE_ONLY = ("connection_pool",)


def pip(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-m", "pip", *arguments], capture_output=True, text=True)


def lacking(pins: list[str], python: str, machine: str, wheels: Path) -> list[str]:
    """The pins that have no wheel. pip stops at the first, so it is asked again without it."""
    # To pip, 3.11 would mean 3.11.0, and 3.11.99 is the latest 3.11.
    flags = ["--only-binary=:all:", f"--find-links={wheels}", f"--python-version={python}.99"]
    flags += [f"--dest={wheels}", *(f"--platform={tag}" for tag in MACHINES[machine])]
    missing: list[str] = []
    while True:
        rest = [pin for pin in pins if pin not in missing]
        done = pip("download", *flags, *rest, *["--no-deps"] * bool(missing))
        if not done.returncode:
            return missing
        named = re.search(r"No matching distribution found for (\S+)", done.stderr)
        if not named or named[1] not in rest:
            sys.exit(f"Python {python} on {machine}:\n{done.stderr[-2000:]}")
        missing.append(named[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--dev", action="store_true", help="check requirements-dev.txt too")
    parser.add_argument("--pythons", nargs="+", default=PYTHONS, metavar="VERSION")
    arguments = parser.parse_args()
    files = ["requirements.txt", *["requirements-dev.txt"] * arguments.dev]
    lines = [line for file in files for line in (ENVS / file).read_text().splitlines()]
    # floatCSEP, which allows fewer Pythons, is left out.
    pins = [line for line in lines if re.fullmatch(r"\S+==\S+", line)]
    failed = False
    with tempfile.TemporaryDirectory() as wheels:
        sources = [pin for pin in pins if pin.partition("==")[0] in _SOURCE_ONLY]
        if (built := pip("wheel", "--no-deps", f"--wheel-dir={wheels}", *sources)).returncode:
            sys.exit(built.stderr[-2000:])
        for python in arguments.pythons:
            for machine in MACHINES:
                missing = lacking(pins, python, machine, Path(wheels))
                names = {pin.partition("==")[0] for pin in missing}
                failed |= not names <= set(COMPILED.get(python, []))
                answer = f"no wheel of {', '.join(missing)}" if missing else "resolves"
                print(f"Python {python}, {machine}: {answer}", flush=True)
    sys.exit(failed)


if __name__ == "__main__":
    main()
