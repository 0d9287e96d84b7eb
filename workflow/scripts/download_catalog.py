"""Fetch the time windows that are not kept or may have changed, and list all in the manifest."""

from gprl.catalog.download.fetch import download_catalog
from gprl.catalog.download.manifest import MANIFEST_KIND
from gprl.catalog.options import DownloadOptions, options_from
from gprl.core.storage import write_json
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    options = options_from(DownloadOptions, snakemake.config["download"])
    request = snakemake.params.request
    manifest = {**download_catalog(request["service"], options), "as_of": request["as_of"]}
    write_json(snakemake.output.manifest, MANIFEST_KIND, manifest)
