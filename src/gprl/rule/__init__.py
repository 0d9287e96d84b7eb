"""The magnitude rule and its cost, in plain NumPy."""
