"""Take the published rule apart on its two frames."""

from gprl.epochs.files import read_epochs
from gprl.index.model import read_index
from gprl.paper.published_rule import trace_published_rule
from gprl.plan.jobs import workflow_job
from gprl.rule.files import load_rule, with_settings

with workflow_job(snakemake):
    south, north = read_index(snakemake.input.south), read_index(snakemake.input.north)
    months = range(north.catalog.first_epoch, north.frame.target + 1)
    events = read_epochs(snakemake.input.epochs, months).events
    rule = with_settings(load_rule(snakemake.input.rule_file), snakemake.params.setup)
    trace_published_rule(rule, south, north, events).save(snakemake.output.data)
