"""Stage 3: the information index, past earthquakes smoothed over space and time."""
