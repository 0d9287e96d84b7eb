"""Stage 8: tables and self-contained pages, from stored results."""
