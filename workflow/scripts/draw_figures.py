"""Draw some figures from stored results."""

from gprl.figures.draw import catalog_labels, draw_entry
from gprl.figures.entry import FigureEntry
from gprl.figures.style import save
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    labels = catalog_labels(snakemake.input.catalogs)
    entries = [FigureEntry(**entry) for entry in snakemake.params.figures.values()]
    for entry, *paths in zip(entries, snakemake.output.png, snakemake.output.pdf, strict=True):
        save(draw_entry(entry, map(labels.get, entry.catalogs)), paths, snakemake.params.dpi)
