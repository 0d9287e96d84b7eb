"""Draw a batch of figures from stored results."""

from pathlib import Path

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import read_json
from gprl.figures.draw import draw
from gprl.figures.style import save, sign
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    labels = {
        Path(path).parent.name: CatalogInfo(**read_json(path, "catalog_summary")["catalog"]).label
        for path in snakemake.input.catalogs
    }
    outputs = zip(
        snakemake.params.figures.values(), snakemake.output.png, snakemake.output.pdf, strict=True
    )
    for entry, *paths in outputs:
        figure = draw(entry["draw"], *entry["inputs"], **entry["options"])
        if entry["inputs"]:  # a schematic shows no data
            label = entry["catalog_label"] or "; ".join(map(labels.get, entry["catalogs"]))
            sign(figure, label, entry["quick"], entry["note"])
        save(figure, paths, snakemake.params.dpi)
