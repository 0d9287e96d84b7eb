"""Scores of forecasts. Rates and counts are [month, cell] throughout."""
