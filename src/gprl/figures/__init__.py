"""Every picture, drawn from stored results."""
