"""Each number and verdict stands beside its own name. No two values in these rows are alike."""

from gprl.report.verdict_words import conclusion, lead_text

ROWS = [
    {"rival": rival, "rival_hits": hits, "verdict": verdict, "detectable_lead": detectable}
    | {"targets": 200, "hits": 60, "near_km": 50.0, "area_share": 0.039}
    | {"seismicity_share": 0.125, "rules_per_target": 1}
    for rival, hits, verdict, detectable in (
        ("long_term", 66, "undecided", 0.11),
        ("recent", 90, "worse", 0.17),
        ("shifted", 52, "undecided", 0.14),
        ("random", 10, "better", 0.19),
    )
]


def test_each_rival_is_named_under_its_own_verdict():
    assert conclusion(ROWS) == (
        "The alarms beat a zone laid at random. They lose to a map of recent earthquakes. They "
        "cannot be told apart from a map of all past earthquakes or the same alarms from earlier "
        "years."
    )


def test_a_lead_is_followed_by_its_interval_from_low_to_high():
    row = {"lead": -0.12, "lead_low": -0.19, "lead_high": 0.06}
    assert lead_text(row) == "-12 (-19 to +6.0)"
