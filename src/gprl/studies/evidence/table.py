"""evidence.csv: the queries on the outcomes of the experiments and of the controls."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from gprl.core.resampling import detectable_lead
from gprl.core.verdicts import Verdict, verdict_on_lead
from gprl.forecasting.scoring.likelihood import gain_interval
from gprl.judging.answer import AlarmAnswer
from gprl.judging.comparisons import GROUP_COLUMNS, MAGNITUDE_COLUMNS, comparison_table
from gprl.judging.rivals import RANDOM, RIVALS
from gprl.judging.settings import NEAR_KM
from gprl.studies.evidence import design, small_events
from gprl.studies.evidence.design import ALL_REGIONS
from gprl.studies.variants import compare_variants

# These name a row. `setting` is a label for readers: code uses `variant`, `strength` and `near_km`.
EVIDENCE_KEYS = ["experiment", "region", "setting", "rival"]
_MONTH_COLUMNS = ["training_months", "first_month", "last_month"]
EVIDENCE_COLUMNS = [
    *EVIDENCE_KEYS,
    *("targets", "hits", "rival_hits", "lead", "lead_low", "lead_high", "verdict"),
    *("detectable_lead", "near_km", "area_share", "rules", "study", "note", "quick", "catalog"),
    *("variant", "strength", "converged", "seismicity_share", "rules_per_target"),
    *GROUP_COLUMNS,
    *MAGNITUDE_COLUMNS,
    *("trained_in", "stored_rules", "stored"),
    *_MONTH_COLUMNS,
    *("threshold", "largest_predicted", "sequences", "answer"),
]
CONTROLS, EVIDENCE = "controls", "evidence"  # the values of the column `study`
UNCONVERGED = "the fit of ETAS did not converge"

_RESAMPLES = 2000


def evidence_table(cases: Iterable[pd.DataFrame], controls: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """From the outcomes of each job that scored a fair test, and of each that scored controls."""
    by_experiment = defaultdict(list)
    for case in cases:
        by_experiment[case["experiment"].iloc[0]].append(case)
    rows: list[dict[str, Any]] = []
    for experiment, tables in by_experiment.items():
        rows += _experiment_rows(experiment, pd.concat(tables, ignore_index=True))
    for outcomes in controls:
        for (experiment, region), own in outcomes.groupby(["experiment", "region"], sort=False):
            labels = {"experiment": experiment, "region": region, "study": CONTROLS}
            rows += _labelled(comparison_table(own), own, labels)
    return pd.DataFrame(rows, columns=EVIDENCE_COLUMNS)


def outcome_warnings(cases: Iterable[pd.DataFrame]) -> list[str]:
    """Those in the outcomes of the fair tests, each with where it applies."""
    firsts = (case.iloc[0] for case in cases if "warnings" in case)
    names = {design.PUBLISHED_RULE: "the published rule"}
    return [
        f"in the test of {names.get(first['experiment'], first['region'])}, {first['warnings']}"
        for first in firsts
        if first["warnings"]
    ]


def read_evidence(path: str) -> pd.DataFrame:
    """Names stay text, even an experiment called `NA` or `2020`."""
    words = [*EVIDENCE_KEYS, "verdict", "study", "note", "catalog", "variant", "trained_in"]
    words += [*_MONTH_COLUMNS, "answer"]
    table = pd.read_csv(path, dtype=dict.fromkeys(words, str), keep_default_na=False, na_values="")
    return table.fillna(dict.fromkeys(words, ""))


def rows_of(table: pd.DataFrame, experiment: str, study: str = EVIDENCE) -> pd.DataFrame:
    """An experiment's rows at every radius."""
    return table[(table["experiment"] == experiment) & (table["study"] == study)]


def main_rows(table: pd.DataFrame, experiment: str, study: str = EVIDENCE) -> pd.DataFrame:
    """An experiment's rows at the radius that verdicts are quoted for."""
    own = rows_of(table, experiment, study)
    return own[own["near_km"].isna() | (own["near_km"] == NEAR_KM)]


def pooled_rows(table: pd.DataFrame, variant: str = "", near_km: float = NEAR_KM) -> pd.DataFrame:
    """Of one experiment's rows, those on all regions together: one for each rival."""
    is_pooled = table["region"] == ALL_REGIONS
    return table[is_pooled & (table["variant"] == variant) & (table["near_km"] == near_km)]


def each_rule(table: pd.DataFrame, rival: str) -> pd.DataFrame:
    """Of one experiment's rows, each rule alone against this rival."""
    return table[(table["variant"] == design.ONE_RULE) & (table["rival"] == rival)]


def control_rows(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """By experiment of the config, its main rows."""
    names = table.loc[table["study"] == CONTROLS, "experiment"].unique()
    return {name: main_rows(table, name, CONTROLS) for name in names}


def rows_by_cut(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """In the test of small earthquakes, the main rows of each cut of the catalog."""
    rows = main_rows(table, design.SMALL_EVENTS)
    return {cut: rows[rows["variant"] == cut] for cut in small_events.CUTS}


def gains_from_small_events(table: pd.DataFrame) -> pd.DataFrame:
    """By cut, its difference from the thinnest."""
    names = {small_events.against_the_thinnest(cut): cut for cut in small_events.CUTS}
    rows = rows_of(table, design.SMALL_EVENTS).set_index("variant")
    return rows[rows.index.isin(names)].rename(index=names)


def precursors_found(table: pd.DataFrame) -> pd.DataFrame:
    """By strength: the share that the `alarms` and each rival hit, the `answer`, and `found`."""
    rows = main_rows(table, design.PLANTED).astype({"strength": int})
    shares = rows.assign(share=rows["rival_hits"] / rows["targets"])
    on_all = rows[rows["rival"] == RANDOM].set_index("strength")
    return shares.pivot(index="strength", columns="rival", values="share")[list(RIVALS)].assign(
        alarms=on_all["hits"] / on_all["targets"],
        targets=on_all["targets"].astype(int),
        answer=on_all["answer"],
        found=on_all["answer"] == AlarmAnswer.BEYOND_AFTERSHOCKS,
    )


def information_verdict(table: pd.DataFrame, region: str = ALL_REGIONS) -> Verdict | None:
    """On the three quantities together, from that experiment's rows. None if the test failed."""
    own = table[table["region"] == region].set_index("variant")
    if own.empty or not own["converged"].all():
        return None
    sees_leak = own["verdict"][design.LEAK] == Verdict.BETTER
    sees_noise = own["verdict"][design.NOISE] == Verdict.BETTER
    return Verdict(own["verdict"][design.TOGETHER]) if sees_leak and not sees_noise else None


def setting_label(variant: str, strength: float = math.nan, near_km: float = math.nan) -> str:
    """Such as `k = 3, 50 km`. NaN stands for a number that the experiment does not have."""
    parts = [variant] if variant else []
    if not math.isnan(strength):
        parts.append(f"k = {strength:g}")
    if not math.isnan(near_km):
        parts.append(f"{near_km:g} km")
    return ", ".join(parts)


def _experiment_rows(experiment: str, outcomes: pd.DataFrame) -> Iterator[dict[str, Any]]:
    regions = list(outcomes.groupby("region", sort=False))
    is_always_pooled = experiment in (design.LARGE_EVENTS, design.INFORMATION, design.OWN_REGIONS)
    if is_always_pooled or len(regions) > 1:
        regions.insert(0, (ALL_REGIONS, outcomes))
    query = _gain_over_etas if experiment == design.INFORMATION else comparison_table
    for region, of_region in regions:
        labels = {"experiment": experiment, "region": region, "study": EVIDENCE}
        groups = of_region.groupby(["variant", "strength"], sort=False, dropna=False)
        for (variant, strength), own in groups:
            yield from _labelled(query(own), own, labels, variant, strength)
    if experiment == design.SMALL_EVENTS:
        yield from _gains_over_the_thinnest(outcomes, labels)
    if experiment in (design.WORLD, design.OWN_REGIONS):
        main = outcomes[(outcomes["variant"] == "") & (outcomes["near_km"] == NEAR_KM)]
        for (region, rule), own in main.groupby(["region", "rule"]):
            alone = labels | {"region": region, "trained_in": rule.rpartition("/")[2]}
            yield from _labelled(comparison_table(own), own, alone, design.ONE_RULE)


def _gains_over_the_thinnest(
    outcomes: pd.DataFrame, labels: Mapping[str, Any]
) -> Iterator[dict[str, Any]]:
    """The rival's hits are those of the thinnest cut, moved by `recent` to the other cut's area."""
    cuts = dict(list(outcomes.groupby("variant", sort=False)))
    for row in compare_variants(cuts.pop(small_events.THINNEST), cuts).itertuples():
        found = {"rival": f"the rules {small_events.THINNEST}", "near_km": float(NEAR_KM)}
        found |= {"targets": row.targets, "sequences": row.sequences, "verdict": row.verdict}
        found |= {"lead": row.difference, "lead_low": row.low, "lead_high": row.high}
        found["hits"] = round(row.mean_caught * row.targets, 2)
        found["rival_hits"] = round((row.mean_caught - row.difference) * row.targets, 2)
        found |= {"detectable_lead": row.detectable, "rules_per_target": row.rules}
        variant = small_events.against_the_thinnest(row.variant)
        yield from _labelled(pd.DataFrame([found]), cuts[row.variant], labels, variant)


def _gain_over_etas(gains: pd.DataFrame) -> pd.DataFrame:
    """One row. The lead is the gain in nats per active cell, and the targets are those cells."""
    monthly = gains.groupby("month")[["gain", "active_cells"]].sum()
    cells, converged = monthly["active_cells"].to_numpy(), bool(gains["converged"].all())
    lead, low, high = gain_interval(monthly["gain"].to_numpy(), cells, _RESAMPLES, 0)
    numbers = {"lead": lead, "lead_low": low, "lead_high": high}
    numbers["detectable_lead"] = detectable_lead(low, high)
    verdict = verdict_on_lead(low, high, cells.sum()) if converged else Verdict.UNDECIDED
    row = {"rival": "etas", "targets": int(cells.sum()), "verdict": verdict.value}
    row |= {"near_km": math.nan, "converged": converged}
    return pd.DataFrame([row | {key: round(value, 4) for key, value in numbers.items()}])


def _labelled(
    results: pd.DataFrame,
    outcomes: pd.DataFrame,
    labels: Mapping[str, Any],
    variant: str = "",
    strength: float = math.nan,
) -> Iterator[dict[str, Any]]:
    """The rows of `results`, with what they are of, and what their `outcomes` were made from."""
    about = {
        "trained_in": "",
        **labels,
        "variant": variant,
        "strength": strength,
        "rules": outcomes["rule"].nunique(),
        "quick": bool(outcomes["quick"].any()),
        "catalog": "; ".join(outcomes["catalog"].unique()),
        "converged": True,
        "stored_rules": bool(outcomes.get("stored_rules", pd.Series()).any()),
        "stored": False,
    }
    if "training_month" in outcomes:  # they are from `LaterMonths`
        about |= {
            "training_months": " ".join(sorted(outcomes["training_month"].unique())),
            "largest_predicted": float(f"{outcomes['largest_predicted'].max():.3g}"),
        }
    if "first_month" in outcomes and outcomes["first_month"].notna().all():
        about["first_month"] = outcomes["first_month"].min()
        about["last_month"] = outcomes["last_month"].max()
    if "threshold" in outcomes:
        about["threshold"] = outcomes["threshold"].min()
    for result in results.to_dict("records"):
        row = about | result
        name = f"{variant} {row['trained_in']}".strip()
        row["setting"] = setting_label(name, strength, row["near_km"])
        row["note"] = "" if row["converged"] else UNCONVERGED
        yield row
