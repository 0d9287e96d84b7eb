"""The measured record that every map of alarms carries: the region's own, or else the world's."""

from pathlib import Path

from gprl.core.words import counted
from gprl.judging.comparisons import against
from gprl.judging.rivals import RANDOM
from gprl.report.verdict_words import verdict_text
from gprl.studies.evidence.design import OWN_REGIONS, WORLD
from gprl.studies.evidence.table import main_rows, pooled_rows, read_evidence, rows_of
from gprl.studies.stored import stored_evidence, stored_results
from gprl.studies.world.design import THRESHOLD


def world_record() -> str:
    stored = stored_results("bundled")
    assert stored
    rows = pooled_rows(rows_of(stored_evidence(stored["fair_tests"]), WORLD))
    row = against(rows, RANDOM)
    return (
        f"Our stored world test of this method has {row['rules']} rules and {row['targets']} "
        f"earthquakes above M{THRESHOLD}. {verdict_text(rows)} Such earthquakes are rare, so most "
        "alarms are false."
    )


def region_record(run_folder: Path, region: str) -> str | None:
    """None if the study has not been scored."""
    if not (file := run_folder / "evidence.csv").exists():
        return None
    rows = main_rows(read_evidence(str(file)), OWN_REGIONS)
    if (rows := rows[(rows["region"] == region) & (rows["variant"] == "")]).empty:
        return None
    row = rows.iloc[0]
    return (
        f"The study of {region} tested {counted(row['rules'], 'rule')} from {row['first_month']} "
        f"to {row['last_month']}, on {counted(against(rows, RANDOM)['targets'], 'earthquake')} "
        f"above M{row['threshold']:g}. {verdict_text(rows)}"
    )
