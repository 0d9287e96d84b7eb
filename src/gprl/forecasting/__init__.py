"""Rates of events: ETAS and the other models, their forecasts, and the scores of those."""
