"""The numbers behind the paper's maps that its claims are judged by."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gprl.core.storage import PathLike
from gprl.paper.figure_data import read_figure_data
from gprl.paper.setup import DEEP_KM, SHALLOW_KM
from gprl.prediction.summary import ScoreValues


@dataclass(frozen=True)
class LayerFacts:
    """One depth of the north box. A peak is the top of a patch of cells that reach M3."""

    observed_peaks: list[float]  # their magnitudes, the largest first
    peak_km_to_alarm: list[float]  # for each of them; empty if the layer has no alarm
    alarm_cells: int
    alarm_patches: int
    # By radius: the share of the box's seismicity that lies so near an alarm of the layer.
    chance: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class FieldFacts:
    quiet_peak: float  # of the raw index in Fig. S5A
    active_peak: float  # and in Figs. S4 and S5B
    normalised_peak: float
    index_range: tuple[float, float]  # over both boxes in July 2019
    first_pair: tuple[float, float]  # the (L, T) of the published rule's first link
    first_share: float  # of the energy, which that link supplies
    layers: dict[float, LayerFacts]  # by depth
    in_radians: ScoreValues  # the published rule in the south, with the curl's steps in radians


def read_field_facts(overview_file: PathLike, published_file: PathLike) -> FieldFacts:
    overview, traced = (read_figure_data(file).facts for file in (overview_file, published_file))
    layers = {}
    for depth in (SHALLOW_KM, DEEP_KM):
        found = traced[f"layer {depth}"]
        found["chance"] = dict(found["chance"])
        layers[depth] = LayerFacts(**{key: found[key] for key in LayerFacts.__annotations__})
    return FieldFacts(
        overview["quiet_peak"],
        overview["active_peak"],
        overview["normalised_peak"],
        (min(traced["index_low"]), max(traced["index_high"])),
        tuple(traced["pairs"][0]),
        traced["energy_shares"][0],
        layers,
        traced["setting consistent"],
    )
