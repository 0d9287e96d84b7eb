"""The keys of a prediction's summary, as its files and `Prediction.summary` have them."""

from typing import Any, NotRequired, TypedDict


class ScoreValues(TypedDict):
    """A `Score`, as plain values. Those that the catalog cannot give are None in a summary."""

    observed_cells: int
    alarm_cells: int
    peak: float
    cost: float
    lowest: float


class MovedScores(ScoreValues):
    km: float


class NearestAlarm(TypedDict):
    longitude: float
    latitude: float
    depth: float
    predicted: float
    km: float


class Match(TypedDict):
    """An observed cell above the threshold, with its nearest alarm if the month has any."""

    longitude: float
    latitude: float
    depth: float
    observed: float
    alarm: NearestAlarm | None


class PredictionSummary(ScoreValues):
    cells: int
    hits: int
    baselines: dict[str, ScoreValues]  # of the naive forecasts
    perfect_but_moved: MovedScores
    exact_vorticity: ScoreValues
    without_power: ScoreValues
    top_organisms: list[ScoreValues]
    best_in_hindsight: int
    matches: list[Match]  # the largest first
    days_to_largest: float | None
    quick: bool
    warnings: NotRequired[list[str]]
    # What it was made from, as the classes of these settings describe themselves:
    catalog: dict[str, Any]
    frame: dict[str, Any]
    index: dict[str, Any]
    shape: dict[str, Any]
    cost_settings: dict[str, Any]
    events_per_epoch: float
    events_used: int
