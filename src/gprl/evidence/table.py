"""evidence.csv: the queries on the outcomes of the experiments and of the controls."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any

import pandas as pd

from gprl.evidence.design import ALL_REGIONS, EVIDENCE_KEYS, INFORMATION, LARGE_EVENTS
from gprl.judging.settings import NEAR_KM
from gprl.judging.verdicts import comparison_rows, detectable, verdict
from gprl.judging.words import listed
from gprl.skill.scoring.likelihood import gain_interval

COLUMNS = [
    *EVIDENCE_KEYS,
    *("targets", "hits", "rival_hits", "lead", "lead_low", "lead_high", "verdict"),
    *("detectable_lead", "near_km", "area_share", "rules", "study", "note", "quick", "catalog"),
]
CONTROLS, EVIDENCE = "controls", "evidence"
UNCONVERGED = "the fit of ETAS did not converge"

_RESAMPLES = 2000


def evidence_table(cases: Iterable[pd.DataFrame], controls: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """`cases` are as `run_case` returns them, and `controls` as `LaterMonths.outcomes` does."""
    rows: list[dict[str, Any]] = []
    by_experiment: dict[str, list[pd.DataFrame]] = {}
    for case in cases:
        by_experiment.setdefault(case["experiment"].iloc[0], []).append(case)
    for experiment, tables in by_experiment.items():
        rows += _experiment_rows(experiment, pd.concat(tables, ignore_index=True))
    for outcomes in controls:
        for (experiment, region), own in outcomes.groupby(["experiment", "region"], sort=False):
            labels = {"experiment": experiment, "region": region, "study": CONTROLS}
            rows += [labels | row for row in _alarm_rows(own, "")]
    return pd.DataFrame(rows, columns=COLUMNS)


def with_default_verdicts(
    table: pd.DataFrame, cases: Iterable[pd.DataFrame], default_rules: Collection[str]
) -> pd.DataFrame:
    """Add the verdict that each row has in the default run, whose rules are among these cases'."""
    fewer = (case[case["rule"].isin(default_rules)] for case in cases)
    default = evidence_table(filter(len, fewer), [])[[*EVIDENCE_KEYS, "verdict"]]
    both = table.merge(
        default.rename(columns={"verdict": "default_verdict"}), "left", EVIDENCE_KEYS
    )
    return both.fillna({"default_verdict": ""})


def read_evidence(path: str) -> pd.DataFrame:
    """Names stay text, even an experiment called `NA` or `2020`."""
    words = [*EVIDENCE_KEYS, "verdict", "study", "note", "catalog"]
    table = pd.read_csv(path, dtype=dict.fromkeys(words, str), keep_default_na=False, na_values="")
    return table.fillna(dict.fromkeys(words, ""))


def main_rows(table: pd.DataFrame, experiment: str, study: str = EVIDENCE) -> pd.DataFrame:
    """An experiment's rows at the radius that verdicts are quoted for."""
    own = table[(table["experiment"] == experiment) & (table["study"] == study)]
    return own[own["near_km"].isna() | (own["near_km"] == NEAR_KM)]


def control_rows(table: pd.DataFrame) -> dict[str, list[dict[str, Any]]]:
    """By experiment of the config, its rows at that radius."""
    names = table.loc[table["study"] == CONTROLS, "experiment"].unique()
    return {name: main_rows(table, name, CONTROLS).to_dict("records") for name in names}


def catalogs_of(rows: pd.DataFrame) -> str:
    """Each catalog of these rows, named once. The bundled regions share one name."""
    labels = list(dict.fromkeys("; ".join(rows["catalog"]).split("; ")))
    regions = [re.fullmatch(r"ComCat of (\w+) (\(M3.5\+\))", label) for label in labels]
    if len(labels) > 1 and all(regions):
        return f"ComCat (M3.5+) of {listed([found[1] for found in regions if found])}"
    return "; ".join(labels)


def setting_name(variant: str, near_km: float = NEAR_KM) -> str:
    return ", ".join(filter(None, (variant, f"{near_km:g} km")))


def _experiment_rows(experiment: str, outcomes: pd.DataFrame) -> Iterator[dict[str, Any]]:
    regions = list(outcomes.groupby("region", sort=False))
    if experiment in (LARGE_EVENTS, INFORMATION) or len(regions) > 1:
        regions.insert(0, (ALL_REGIONS, outcomes))
    query = _gain_rows if experiment == INFORMATION else _alarm_rows
    for region, of_region in regions:
        for variant, own in of_region.groupby("setting", sort=False):
            labels = {"experiment": experiment, "region": region, "study": EVIDENCE}
            yield from (labels | row for row in query(own, variant))


def _alarm_rows(outcomes: pd.DataFrame, variant: str) -> Iterator[dict[str, Any]]:
    about = _about(outcomes)
    for row in comparison_rows(outcomes):
        yield row | about | {"setting": setting_name(variant, row["near_km"])}


def _gain_rows(gains: pd.DataFrame, quantity: str) -> Iterator[dict[str, Any]]:
    """The lead is the gain over ETAS in nats per active cell, and the targets are those cells."""
    monthly = gains.groupby("month")[["gain", "active_cells"]].sum()
    cells = monthly["active_cells"].to_numpy()
    lead, low, high = gain_interval(monthly["gain"].to_numpy(), cells, _RESAMPLES, 0)
    numbers = {"lead": lead, "lead_low": low, "lead_high": high}
    numbers["detectable_lead"] = detectable(low, high)
    converged = gains["converged"].all()
    yield {
        **{key: round(value, 4) for key, value in numbers.items()},
        **_about(gains),
        "setting": quantity,
        "rival": "etas",
        "targets": int(cells.sum()),
        "verdict": verdict(low, high, cells.sum()) if converged else "undecided",
        "note": "" if converged else UNCONVERGED,
    }


def _about(table: pd.DataFrame) -> dict[str, Any]:
    return {
        "rules": table["rule"].nunique(),
        "note": "",
        "quick": bool(table["quick"].any()),
        "catalog": "; ".join(table["catalog"].unique()),
    }
