"""Apply a stored rule to a frame, and score it and its runners-up on the target month."""

from gprl.core.errors import logger
from gprl.core.storage import write_json
from gprl.epochs.files import read_epochs
from gprl.evaluation.prediction import evaluate, with_warnings
from gprl.index.model import read_index
from gprl.plan.jobs import workflow_job
from gprl.rule.files import PUBLISHED, load_top_rules, with_settings

with workflow_job(snakemake):
    setup = snakemake.params.setup
    index = read_index(snakemake.input.index_file)
    stored = load_top_rules(snakemake.input.rule_file or PUBLISHED)
    catalog = read_epochs(snakemake.input.epochs, index.frame.months)
    rules = [with_settings(rule, setup) for rule in stored]
    prediction = evaluate(rules, index, catalog.events, setup["quick"])
    prediction = with_warnings(prediction, index, catalog)
    prediction.save(snakemake.output.cells)
    write_json(snakemake.output.summary, "summary", prediction.summary)
    logger.info(
        "%s on %s: cost %.3f with %d alarm cells for %d observed",
        snakemake.wildcards.experiment,
        snakemake.wildcards.frame,
        *(prediction.summary[key] for key in ("cost", "alarm_cells", "observed_cells")),
    )
