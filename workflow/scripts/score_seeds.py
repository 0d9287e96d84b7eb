"""Test each further seed of an experiment on each of its frames."""

from gprl.core.storage import write_json
from gprl.evaluation.prediction import read_frames
from gprl.evaluation.seeds import score_seeds
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    indexes, catalog = read_frames(
        snakemake.params.frames, snakemake.input.indexes, snakemake.input.epochs
    )
    frames = score_seeds(snakemake.input.rules, indexes, catalog.events)
    write_json(snakemake.output.scores, "seeds", {"catalog": catalog.info.label, "frames": frames})
