"""Copy the run's figures, tables and report to their fixed paths, in place of the last run's."""

from pathlib import Path

from gprl.errors import logger, reporting
from gprl.publish import publish

with reporting(snakemake.log[0]):
    folder = Path(snakemake.output[-1]).parent
    # Only a copy of what some run's folder still holds is ours to remove.
    runs = Path(snakemake.input[0]).parents[2]
    ours = {path.name for kind in ("figures", "tables") for path in runs.glob(f"*/*/{kind}/*")}
    publish(
        snakemake.input, snakemake.output, [path for path in folder.iterdir() if path.name in ours]
    )
    logger.info("the report is %s, and the figures are in %s", snakemake.output[0], folder)
