"""Apply the controlled rules to one part of the months after their training month."""

from gprl.catalog.model import read_catalog
from gprl.core.errors import warned
from gprl.core.storage import write_table
from gprl.evaluation.controls import control_caveats, control_months
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    catalog, part = read_catalog(snakemake.input.catalog), int(snakemake.wildcards.part)
    files = list(zip(snakemake.params.experiments, snakemake.input.rules, strict=True))
    table = control_months(catalog, files, part, snakemake.params.parts)
    warnings = [] if part else warned(control_caveats(catalog, snakemake.input.rules))
    about = {"catalog": catalog.info.label, "warnings": warnings}
    write_table(snakemake.output.months, "control_months", table, about)
