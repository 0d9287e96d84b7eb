"""Add made-up foreshocks to the world catalog."""

from gprl.catalog.model import read_catalog, write_catalog
from gprl.plan.jobs import workflow_job
from gprl.studies.world.tiles import with_foreshocks

with workflow_job(snakemake):
    write_catalog(snakemake.output.catalog, with_foreshocks(read_catalog(snakemake.input.catalog)))
