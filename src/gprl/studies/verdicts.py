"""What a run has to say beside its tables: its costs against naive forecasts, and its warnings."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import PathLike, read_json
from gprl.core.words import magnitude_text
from gprl.rule.scale import is_impossible
from gprl.studies.experiments import FrameCosts, FrameTest, frame_costs


@dataclass(frozen=True)
class RunVerdicts:
    """What verdicts.json holds."""

    papers: list[str]  # the experiments that are the paper's
    costs: list[FrameCosts]
    warnings: list[str]
    impossible_magnitudes: str  # a warning, if any rule predicts some
    catalog: CatalogInfo


def run_verdicts(
    catalog: CatalogInfo, tests: Sequence[FrameTest], evidence: pd.DataFrame, warnings: list[str]
) -> RunVerdicts:
    """`evidence` has the run's own rows, and `warnings` those of their tests."""
    of_frames = [f"in {test.frame}, {text}" for test in tests for text in test.summary["warnings"]]
    values = [test.summary[end] for test in tests for end in ("lowest", "peak")]
    values += list(evidence["largest_predicted"].dropna())
    on_sizes = ""
    if values and is_impossible(min(values), max(values)):
        on_sizes = (
            "the rules predict impossible magnitudes, such as "
            f"{magnitude_text(max(values, key=abs))}; read their alarms as places, and not as sizes"
        )
    return RunVerdicts(
        sorted({test.experiment for test in tests if test.is_papers}),
        [frame_costs(test) for test in tests if test.summary["cost"] is not None],
        list(dict.fromkeys(of_frames + warnings)),
        on_sizes,
        catalog,
    )


def read_verdicts(path: PathLike) -> RunVerdicts:
    stored = read_json(path, "verdicts")
    parts = {name: stored[name] for name in RunVerdicts.__annotations__}
    parts["catalog"] = CatalogInfo(**stored["catalog"])
    return RunVerdicts(**parts)
