"""Compile the kernel, so that the jobs which need it find it in the cache."""

from gprl.core.storage import write_json
from gprl.plan.jobs import workflow_job
from gprl.training.kernel.scorer import compile_kernel

with workflow_job(snakemake):
    compile_kernel()
    write_json(snakemake.output.marker, "compiled", {})
