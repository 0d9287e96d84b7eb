"""The config's experiments on their own frames: each test, and scores.csv."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypedDict

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.prediction.one_frame import read_summary
from gprl.prediction.summary import PredictionSummary, ScoreValues
from gprl.studies.seeds import RuleResult, Seeds, results_in


@dataclass(frozen=True)
class FrameTest:
    """One experiment's rule on one frame."""

    experiment: str
    region: str
    month: str
    role: str  # see `frame_role`
    is_papers: bool  # whether the experiment is the paper's: on its boxes, and for its months
    departures: Mapping[str, Any]  # if so, the settings that are not the paper's
    alarm_penalty: float
    search: str
    summary: PredictionSummary
    seeds: Seeds | None = None
    chance: Mapping[int, float] = field(default_factory=dict)  # as in a RuleResult

    @property
    def frame(self) -> str:
        return f"{self.region}_{self.month}"

    @property
    def result(self) -> RuleResult:
        summary = self.summary
        result = RuleResult(summary["cost"], summary["alarm_cells"], chance=self.chance)
        if summary["matches"]:
            largest = summary["matches"][0]
            result = replace(result, largest=largest["observed"])
            if alarm := largest["alarm"]:
                result = replace(result, km=alarm["km"], predicted=alarm["predicted"])
        return result


def read_tests(
    planned: Sequence[Mapping[str, Any]], summary_files: Sequence[str], scores: pd.DataFrame
) -> list[FrameTest]:
    """`planned` has, for each file, the fields that the config decides. `scores` has the seeds."""
    pairs = zip(planned, summary_files, strict=True)
    tests = [FrameTest(**about, summary=read_summary(file)) for about, file in pairs]
    return [_with_scores(test, scores) for test in tests]


def _with_scores(test: FrameTest, scores: pd.DataFrame) -> FrameTest:
    own = scores[(scores["experiment"] == test.experiment) & (scores["frame"] == test.frame)]
    own = own[own["role"] != "control"]
    main = results_in(own[own["study"] == "rules"])
    further = own[own["study"] == "seeds"]
    seeds = Seeds(further["search"].iloc[0], results_in(further)) if len(further) else None
    return replace(test, seeds=seeds, chance=main[0].chance if main else {})


def find_test(tests: Iterable[FrameTest], experiment: str, frame: str) -> FrameTest | None:
    return next((t for t in tests if (t.experiment, t.frame) == (experiment, frame)), None)


def experiment_table(tests: Iterable[FrameTest]) -> pd.DataFrame:
    """scores.csv."""
    rows = []
    for test in tests:
        summary, exact = test.summary, test.summary["exact_vorticity"]
        scored = (each for each in summary["top_organisms"] if each["cost"] is not None)
        top = (f"{each['cost']:.3f} ({each['alarm_cells']})" for each in scored)
        rows.append(
            {
                "experiment": test.experiment,
                "frame": test.frame,
                "role": test.role,
                "cost": summary["cost"],
                "alarm_cells": summary["alarm_cells"],
                "observed_cells": summary["observed_cells"],
                "hits": summary["hits"],
                "peak": summary["peak"],
                "alarm_share": summary["alarm_cells"] / summary["cells"],
                **{f"cost_{name}": naive["cost"] for name, naive in summary["baselines"].items()},
                "cost_exact_vorticity": exact["cost"],
                "alarm_cells_exact_vorticity": exact["alarm_cells"],
                "top_organisms": "; ".join(top),
                "best_in_hindsight": summary["best_in_hindsight"],
                "quick": summary["quick"],
                "catalog": CatalogInfo(**summary["catalog"]).label,
                "warnings": ". ".join(summary["warnings"]),
            }
        )
    counts = ("observed_cells", "hits", "best_in_hindsight")  # None where a month is not scored
    return pd.DataFrame(rows).astype(dict.fromkeys(counts, "Int64") if rows else {})


class FrameCosts(TypedDict):
    """A test's cost and alarm count, beside those of its seeds and of the naive forecasts."""

    experiment: str
    frame: str
    role: str
    cost: float
    alarm_cells: int
    observed_cells: int
    baselines: dict[str, ScoreValues]
    seed_search: str | None
    seeds: list[dict[str, float]]


def frame_costs(test: FrameTest) -> FrameCosts:
    seeds = test.seeds.results if test.seeds else []
    return FrameCosts(
        experiment=test.experiment,
        frame=test.frame,
        role=test.role,
        cost=test.summary["cost"],
        alarm_cells=test.summary["alarm_cells"],
        observed_cells=test.summary["observed_cells"],
        baselines=test.summary["baselines"],
        seed_search=test.seeds.search if test.seeds else None,
        seeds=[{"cost": seed.cost, "alarm_cells": seed.alarm_cells} for seed in seeds],
    )
