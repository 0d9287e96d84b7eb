"""Copy products from the run's folder to their fixed paths, in place of the last run's."""

from pathlib import Path

from gprl.core.errors import logger
from gprl.core.outputs import LEDGER
from gprl.plan.jobs import workflow_job
from gprl.plan.publishing import FIGURES_ARE_READY, publish, remove_earlier_copies

with workflow_job(snakemake):
    ledger = Path(snakemake.log[0]).parents[1] / LEDGER  # in results/, for paper_figures/ too
    publish(snakemake.input.originals, snakemake.output, ledger)
    first = Path(snakemake.output[0])
    if first == Path("results/answers.txt"):
        current = [*snakemake.output, *snakemake.params.beside]
        remove_earlier_copies(Path(snakemake.input[0]).parents[2], current, ledger)
        logger.info("%s", first.with_name("abstract.txt").read_text(encoding="utf-8"))
    elif first.name.startswith("fig_"):
        logger.info(FIGURES_ARE_READY)
    else:
        logger.info("the results are in %s/", first.parent)
