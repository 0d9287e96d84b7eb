"""Run the command and the workflow as a user does."""

import os
import re
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from synthetic import clustered_catalog

ROOT = Path(__file__).resolve().parents[1]
GREEK_FILE = ROOT / "tests/data/comcat_greece.csv.gz"
# Every copy of the package in the tests shares the checkout's compiled code.
COMPILED = os.environ.get("NUMBA_CACHE_DIR", str(ROOT / "src/gprl/__pycache__"))
BIN = Path(sys.executable).parent


def doc_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def walk_through(words):
    """The block of docs/your-own-data.md with these words, moved onto `write_tonga_catalog`."""
    moved = {
        "events.parquet": "events.csv",
        "-175 -172": "179 182",  # across the date line
        "-175, -172": "179, 182",
    }
    (block,) = (each for each in doc_blocks("your-own-data.md", r"\w+") if words in each)
    for real, made_up in moved.items():
        block = block.replace(real, made_up)
    return block


def write_tonga_catalog(path, seed=0):
    catalog = clustered_catalog([179, 182, -22, -19, 0, 40], 10432, 10490, 3000, seed, smallest=3.5)
    catalog.events.round({"longitude": 4, "latitude": 4, "depth": 2}).to_csv(path, index=False)


@dataclass
class Folder:
    """A working folder, and the clone whose package and workflow it uses."""

    path: Path
    clone: Path = ROOT

    @property
    def environment(self):
        return os.environ | {
            "PATH": f"{BIN}:{os.environ['PATH']}",
            "PYTHONPATH": str(self.clone / "src"),
            "NUMBA_CACHE_DIR": COMPILED,
        }

    def run(self, *command, check=True, **options):
        command = list(map(str, command))
        done = subprocess.run(
            command,
            cwd=self.path,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=600,
            **options,
        )
        assert not check or done.returncode == 0, done.stderr[-4000:]
        return done

    def shell(self, script):
        return self.run("bash", "-ec", script)

    def error(self, *command, **options):
        """The one line with which a command fails."""
        done = self.run(*command, check=False, **options)
        output = done.stdout + done.stderr
        assert done.returncode != 0
        assert "Traceback" not in output, output
        (line,) = (line for line in output.splitlines() if line.startswith("error: "))
        return line

    def planned(self, *arguments, config=()):
        """The rules that a dry run of the quick workflow lists."""
        output = self.run("gprl", "run", "-n", *arguments, "--config", "quick=true", *config).stdout
        return set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE)) - {"all"}


def signal_tree(pid, number):
    """Signal a process that the test started, and every process under it."""
    parent = psutil.Process(pid)
    for process in [parent, *parent.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(number)


def wait_for(process, folder, pattern):
    while not list(folder.glob(pattern)):
        assert process.poll() is None, f"the run ended before {pattern} appeared"
        time.sleep(0.01)
