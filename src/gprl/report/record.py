"""The method's measured record, which every map of alarms carries."""

from gprl.judging.rivals import SEISMICITY
from gprl.report.expected import stored_evidence, stored_results
from gprl.studies.evidence.design import WORLD
from gprl.studies.evidence.table import pooled_rows, rows_of
from gprl.studies.world.design import THRESHOLD


def measured_record() -> str:
    stored = stored_results("bundled")
    assert stored
    rows = pooled_rows(rows_of(stored_evidence(stored["fair_tests"]), WORLD)).set_index("rival")
    chance, shares = rows.loc[SEISMICITY], rows["rival_hits"] / rows["targets"]
    return (
        "In our stored world test of this method, "
        f"{chance['rules']} rules caught on average {chance['hits'] / chance['targets']:.0%} of "
        f"{chance['targets']} earthquakes above M{THRESHOLD} within {chance['near_km']:g} km. "
        f"Chance would catch {shares[SEISMICITY]:.0%}, and a plain map of recent earthquakes "
        f"caught {shares['recent']:.0%}. Such earthquakes are rare, so most alarms are false."
    )
