"""Fill in Tables S1 to S6 from this run."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_csv, write_json
from gprl.paper.tables import paper_tables
from gprl.plan.jobs import workflow_job
from gprl.prediction.one_frame import read_summary

with workflow_job(snakemake):
    catalog = read_catalog(snakemake.input.catalog)
    tables = paper_tables(catalog, snakemake.input.rules, read_summary(snakemake.input.test))
    for path, table in zip(snakemake.output.tables, tables, strict=False):
        write_csv(path, table)
    write_json(snakemake.output.about, "tables", {"catalog": catalog.info.label})  # for the stamp
