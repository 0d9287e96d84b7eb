"""Forecast skill: every month forecast from earlier months, by the rules and their rivals."""
