"""All of `make paper`, with the tests' imitation of ComCat on loopback in place of the USGS."""

import shutil
import sys
import threading
from contextlib import closing, suppress
from pathlib import Path

import pandas as pd
import psutil
from catalog_loading import in_comcat_columns
from default_run import ROOT
from measure import measure, row

from gprl.catalog.model import Catalog

sys.path.append(str(ROOT / "tests"))
from catalog.fdsn_server import EventService

# It must install nothing, and not inherit the ARGS of `make benchmark`.
_MAKE = ("make", "--silent", "--old-file=.venv/installed", "ARGS=", "CORES=2")


def benchmark_paper(folder: Path, catalog: Catalog) -> None:
    """It runs in a copy of this clone, which shares the installed libraries but has no results."""
    clone, sent_bytes, memory = folder / "paper", [], []
    left_out = shutil.ignore_patterns(".*", "results", "paper_figures", "__pycache__")
    shutil.copytree(ROOT, clone, ignore=left_out)
    (clone / ".venv").symlink_to(ROOT / ".venv")

    def comcat_csv(events: pd.DataFrame) -> str:
        text = in_comcat_columns(events).to_csv(index=False)
        sent_bytes.append(len(text))
        return str(text)

    with closing(EventService(catalog.events, formats=["csv"])) as service:
        service.writers = {"csv": comcat_csv}
        watcher = threading.Thread(target=_watch_memory, args=(memory, service.stopping))
        watcher.start()
        usage = measure(*_MAKE, "paper", f"SERVICE={service.url}", cwd=clone, clone=clone)
    row("`make paper`, 2 cores, from nothing", usage)
    row("All its processes together", f"at most {max(memory) / 1e9:.1f} GB")
    (timing,) = clone.glob("results/runs/*/benchmarks/download_catalog.tsv")
    requests = f"{len(service.requests)} requests, {sum(sent_bytes) / 1e6:.0f} MB of CSV"
    row("Its download", f"{pd.read_table(timing)['s'].item():.1f} s; {requests}")
    on_disk = sum(file.stat().st_size for file in clone.glob("results/**/*"))
    row("Its results on disk", f"{on_disk / 1e9:.1f} GB")
    print(measure(*_MAKE, "verify", cwd=clone, clone=clone).output)


def _watch_memory(samples: list[int], stopping: threading.Event) -> None:
    """Sum the memory of this process's descendants, twice a second."""
    while not stopping.wait(0.5):
        with suppress(psutil.NoSuchProcess):
            children = psutil.Process().children(recursive=True)
            samples.append(sum(child.memory_info().rss for child in children))
