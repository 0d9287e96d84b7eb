"""Draw some figures from stored results."""

from pathlib import Path

from gprl.core.storage import write_json, write_text
from gprl.figures.draw import catalog_labels, draw_entry
from gprl.figures.entry import CHART, FigureEntry
from gprl.figures.style import save
from gprl.figures.svg import as_chart
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    labels, folder = catalog_labels(snakemake.input.catalogs), Path(snakemake.output[0]).parent
    for name, listed in snakemake.params.figures.items():
        entry = FigureEntry(**listed)
        own = [labels[catalog] for catalog in entry.catalogs]
        if pictures := [folder / f"{name}.{kind}" for kind in entry.formats if kind != CHART]:
            save(draw_entry(entry, own), pictures, snakemake.params.dpi)
        if CHART in entry.formats:
            layouts = as_chart(draw_entry, entry, own)
            write_json(folder / f"{name}.{CHART}", "chart", {"layouts": layouts})
        write_text(Path(snakemake.output.captions, f"{name}.rst"), entry.caption)
