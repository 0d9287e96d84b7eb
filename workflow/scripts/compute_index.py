"""Compute one frame's index. Only the epoch files of its history are opened."""

from gprl.core.errors import logger
from gprl.epochs.files import read_epochs
from gprl.epochs.frame import Frame
from gprl.index.compute import compute_index
from gprl.index.model import write_index
from gprl.index.settings import IndexSettings
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    frame = Frame.from_description(snakemake.params.recipe["frame"])
    settings = IndexSettings.from_mapping(snakemake.params.recipe["index"])
    catalog = read_epochs(snakemake.input.epochs, frame.history)
    index = compute_index(catalog, frame, settings)
    write_index(snakemake.output.index_file, index)
    logger.info("%s: %d events, largest index %.3g", frame, index.events_used, index.value.max())
