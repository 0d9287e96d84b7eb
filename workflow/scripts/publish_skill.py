"""Copy the skill results from the run's folder to their fixed paths."""

import shutil

from gprl.errors import reporting
from gprl.publish import publish
from gprl.storage import atomic

with reporting(snakemake.log[0]):
    publish(snakemake.input.files, snakemake.output.files)
    with atomic(snakemake.output.forecasts) as scratch:
        shutil.copytree(snakemake.input.forecasts, scratch, ignore=shutil.ignore_patterns(".*"))
