"""Turn a catalog in the package, the user's files or a download into one table."""

from gprl.catalog.load import load_requested
from gprl.catalog.model import write_catalog
from gprl.catalog.sources import CatalogRequest
from gprl.catalog.summary import write_summary
from gprl.epochs.studied import described_by_study
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    request, config = CatalogRequest(**snakemake.params.request), snakemake.config
    download = config["download"] if request.source == config["catalog"] else None
    catalog = load_requested(request, snakemake.input.manifest or None, download)
    catalog, summary = described_by_study(catalog, snakemake.params.studied)
    write_catalog(snakemake.output.catalog, catalog)
    write_summary(snakemake.output.summary, summary)
