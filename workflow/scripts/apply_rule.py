"""Apply a stored rule to a frame, and score it and its runners-up on the target month."""

from dataclasses import asdict

from gprl.core.errors import InputError, logger
from gprl.core.storage import write_json
from gprl.epochs.files import read_epochs
from gprl.index.model import read_index
from gprl.plan.jobs import workflow_job
from gprl.prediction.one_frame import predict_with_warnings, write_prediction
from gprl.rule.files import load_top_rules, with_settings

with workflow_job(snakemake):
    inputs, setup = snakemake.input, snakemake.params.setup
    index = read_index(inputs.index_file)
    catalog = read_epochs(inputs.epochs, index.frame.months)
    changes = setup | {"index": asdict(index.settings)}
    rules = [with_settings(rule, changes) for rule in load_top_rules(inputs.rule_file[0])]
    prediction = predict_with_warnings(
        rules, index.for_rule(rules[0].index), catalog, setup["quick"]
    )
    if snakemake.params.is_papers and prediction.summary["cost"] is None:
        why = ". ".join(prediction.summary["warnings"])
        raise InputError(f"the paper's claims need a score: {why}; give a fuller catalog")
    write_prediction(snakemake.output.cells, prediction)
    write_json(snakemake.output.summary, "summary", prediction.summary)
    line = "cost {cost} with {alarm_cells} alarm cells for {observed_cells} observed"
    logger.info(line.format_map(prediction.summary))
