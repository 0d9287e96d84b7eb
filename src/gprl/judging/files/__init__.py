"""Predictions and targets as people publish them: lists of alarms, grids of scores, catalogs."""
