"""Stage 7: figures, drawn from stored results."""
