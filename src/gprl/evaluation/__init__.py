"""Stage 6: stored rules put to the test, and the numbers that figures show."""
