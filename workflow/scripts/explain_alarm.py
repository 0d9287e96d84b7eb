"""Explain the alarm that is nearest to a month's largest earthquake, for the report."""

from dataclasses import asdict

from gprl.core.storage import write_json
from gprl.epochs.files import read_epochs
from gprl.index.model import read_index
from gprl.plan.jobs import workflow_job
from gprl.prediction.explanation import explain_nearest_alarm
from gprl.prediction.one_frame import read_summary
from gprl.rule.files import load_rule, with_settings

with workflow_job(snakemake):
    inputs = snakemake.input
    index = read_index(inputs.index_file)
    catalog = read_epochs(inputs.epochs, index.frame.months)
    changes = snakemake.params.row["setup"] | {"index": asdict(index.settings)}
    rule = with_settings(load_rule(inputs.rule_file), changes)
    index = index.for_rule(rule.index)
    name = snakemake.params.row["id"].removeprefix("rules/")
    explained = explain_nearest_alarm(rule, index, catalog, read_summary(inputs.summary), name)
    write_json(snakemake.output.explanation, "explanation", explained)
