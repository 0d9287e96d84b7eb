"""Compute the fields that illustrate the index and the energy."""

from gprl.epochs.files import read_catalog_info, read_epochs
from gprl.errors import reporting
from gprl.evaluation.overview import STUDIES

with reporting(snakemake.log[0]):
    info = read_catalog_info(snakemake.input.epochs)
    catalog = read_epochs(snakemake.input.epochs, range(info.first_epoch, info.last_epoch + 1))
    STUDIES[snakemake.wildcards.study](catalog, snakemake.params.settings).save(
        snakemake.output.study
    )
