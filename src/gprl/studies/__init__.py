"""Many rules and their scores: seeds, controls, ablations, frames and the evidence."""
