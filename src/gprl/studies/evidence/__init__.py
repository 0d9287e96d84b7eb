"""The four experiments that ask whether the method predicts earthquakes."""
