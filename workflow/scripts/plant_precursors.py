"""Add made-up precursors to a catalog, to show that the fair tests can say yes."""

from gprl.catalog.model import read_catalog, write_catalog
from gprl.paper.setup import LARGE_1992
from gprl.plan.jobs import workflow_job
from gprl.studies.evidence.design import PLANTED_THRESHOLD
from gprl.studies.evidence.planting import plant_precursors
from gprl.studies.world.tiles import with_foreshocks

with workflow_job(snakemake):
    catalog = read_catalog(snakemake.input.catalog)
    if snakemake.wildcards.real == "world":
        catalog = with_foreshocks(catalog)
    else:
        strength, seed = map(int, snakemake.wildcards.planting.removeprefix("_k").split("_"))
        catalog = plant_precursors(catalog, LARGE_1992.box, PLANTED_THRESHOLD, strength, seed)
    write_catalog(snakemake.output.catalog, catalog)
