"""Turn a catalog in the package, the user's files or a download into one table."""

from gprl.catalog.load import load_requested
from gprl.catalog.model import write_catalog
from gprl.catalog.sources import CatalogRequest
from gprl.catalog.summary import write_summary
from gprl.epochs.studied import described_by_study
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    reading, config = snakemake.params.reading, snakemake.config
    request = CatalogRequest(**reading["request"])
    download = config["download"] if request.source == config["catalog"] else None
    catalog = load_requested(request, snakemake.input.manifest or None, download)
    catalog, summary = described_by_study(catalog, reading["studied"])
    write_catalog(snakemake.output.catalog, catalog)
    write_summary(snakemake.output.summary, summary)
