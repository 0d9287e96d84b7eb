"""Stage 4: the magnitude rule and its cost, in plain NumPy."""
