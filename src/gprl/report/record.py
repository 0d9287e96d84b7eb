"""The method's measured record, which every map of alarms carries."""

from gprl.judging.comparisons import against
from gprl.judging.rivals import RANDOM
from gprl.report.verdict_words import verdict_text
from gprl.studies.evidence.design import WORLD
from gprl.studies.evidence.table import pooled_rows, rows_of
from gprl.studies.stored import stored_evidence, stored_results
from gprl.studies.world.design import THRESHOLD


def measured_record() -> str:
    stored = stored_results("bundled")
    assert stored
    rows = pooled_rows(rows_of(stored_evidence(stored["fair_tests"]), WORLD))
    row = against(rows, RANDOM)
    return (
        f"Our stored world test of this method has {row['rules']} rules and {row['targets']} "
        f"earthquakes above M{THRESHOLD}. {verdict_text(rows)} Such earthquakes are rare, so most "
        "alarms are false."
    )
