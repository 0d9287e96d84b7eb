"""Cut the catalog into one file for each month."""

from gprl.catalog.model import read_catalog
from gprl.epochs.files import write_epochs
from gprl.errors import reporting

with reporting(snakemake.log[0]):
    write_epochs(snakemake.output.epochs, read_catalog(snakemake.input.catalog))
