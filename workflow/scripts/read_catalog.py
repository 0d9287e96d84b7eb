"""Turn the bundled catalog, the user's files or a download into one table, and summarise it."""

from dataclasses import asdict

from gprl.catalog.download.manifest import MANIFEST_KIND
from gprl.catalog.load import load_catalog, load_download
from gprl.catalog.model import write_catalog
from gprl.catalog.options import ReadOptions, options_from
from gprl.catalog.summary import describe, summarise
from gprl.core.errors import logger
from gprl.core.storage import read_json, write_json
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    options = options_from(ReadOptions, snakemake.params.options)
    if snakemake.input.manifest:
        catalog = load_download(read_json(snakemake.input.manifest, MANIFEST_KIND), options)
    else:
        catalog = load_catalog(snakemake.params.source, options, snakemake.config["download"])
    write_catalog(snakemake.output.catalog, catalog)
    summary = {**summarise(catalog), "catalog": asdict(catalog.info)}
    write_json(snakemake.output.summary, "catalog_summary", summary)
    logger.info("%s", describe(catalog))
