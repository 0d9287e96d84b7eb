"""The fair tests, which ask whether the method predicts earthquakes."""
