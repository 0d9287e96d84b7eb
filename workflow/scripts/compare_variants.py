"""Tabulate and draw the ablations."""

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import read_json, write_csv
from gprl.evaluation.ablations import ablation_table
from gprl.figures.draw import draw
from gprl.figures.style import save, sign
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    variants = [read_json(path, "variant") for path in snakemake.input.variants]
    write_csv(snakemake.output.table, ablation_table(variants))
    label, quick = CatalogInfo(**variants[0]["catalog"]).label, variants[0]["quick"]
    paths = snakemake.output.png, snakemake.output.pdf
    save(sign(draw("learning.ablations", variants), label, quick), paths, snakemake.params.dpi)
