"""Train one variant of the rule with each seed, and score it on each frame."""

from gprl.core.storage import write_json
from gprl.evaluation.ablations import train_with_seeds
from gprl.evaluation.prediction import read_frames
from gprl.plan.jobs import workflow_job
from gprl.training.settings import TrainingSetup

with workflow_job(snakemake):
    indexes, catalog = read_frames(
        snakemake.params.frames, snakemake.input.indexes, snakemake.input.epochs
    )
    setup = TrainingSetup.from_mapping(snakemake.params.setup)
    runs = train_with_seeds(indexes, catalog, setup, snakemake.params.seeds)
    write_json(snakemake.output.runs, "variant", {"variant": snakemake.wildcards.variant, **runs})
