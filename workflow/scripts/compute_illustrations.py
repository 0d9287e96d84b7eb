"""Compute the fields that illustrate the index and the energy."""

from gprl.epochs.files import read_catalog_info, read_epochs
from gprl.paper.illustrations import ILLUSTRATIONS
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    info = read_catalog_info(snakemake.input.epochs)
    catalog = read_epochs(snakemake.input.epochs, range(info.first_epoch, info.last_epoch + 1))
    illustrate = ILLUSTRATIONS[snakemake.wildcards.illustration]
    illustrate(catalog, snakemake.params.settings).save(snakemake.output.data)
