"""Train an experiment's rule again with one further seed, in this process."""

from gprl.epochs.files import read_epochs
from gprl.index.model import read_index
from gprl.plan.jobs import workflow_job
from gprl.training.generation import load_prior
from gprl.training.settings import TrainingSetup
from gprl.training.train import train_to_file

with workflow_job(snakemake):
    index = read_index(snakemake.input.index_file)
    catalog = read_epochs(snakemake.input.epochs, index.frame.months)
    prior = load_prior(snakemake.input.prior[0]) if snakemake.input.prior else None
    setup = TrainingSetup.from_mapping(snakemake.params.setup)
    train_to_file(index, catalog, setup, prior, snakemake.output.rule_file, warn=False)
