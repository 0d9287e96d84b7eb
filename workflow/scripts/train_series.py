"""Train on each month of a range in turn, and predict the month after each."""

from pathlib import Path

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_table
from gprl.evaluation.series import run_series
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    catalog, series = read_catalog(snakemake.input.catalog), snakemake.params.series
    months = run_series(catalog, series, Path(snakemake.output.months).with_suffix(""))
    months.insert(0, "experiment", snakemake.wildcards.experiment)
    about = {"catalog": catalog.info.label, "series": series}
    write_table(snakemake.output.months, "series", months, about)
