"""Copy products from the run's folder to their fixed paths."""

from gprl.errors import reporting
from gprl.publish import publish

with reporting(snakemake.log[0]):
    publish(snakemake.input, snakemake.output)
