"""Copy products from the run's folder to their fixed paths, in place of the last run's."""

from pathlib import Path

from gprl.core.errors import logger
from gprl.plan.jobs import workflow_job
from gprl.plan.publishing import publish, remove_earlier_copies

with workflow_job(snakemake):
    publish(snakemake.input.originals, snakemake.output)
    if answers := snakemake.output.get("answers"):
        remove_earlier_copies(Path(snakemake.input[0]).parents[2], snakemake.output)
        logger.info("%s", Path(answers).read_text(encoding="utf-8"))
    else:
        logger.info("open %s", snakemake.output[0])
