"""Stage 5: a rule applied, to one frame, or to many months."""
