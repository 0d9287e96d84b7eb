"""Each number and verdict stands beside its own name. No two values in these rows are alike."""

from gprl.report.verdict_words import lead_text, users_rival_text


def test_a_users_rival_gets_its_margin_and_interval():
    row = {"rival": "etas", "verdict": "worse", "answer": "where", "sequences": 9, "targets": 30}
    row |= {"lead": -0.12, "lead_low": -0.19, "lead_high": -0.06}
    assert users_rival_text(row, "e.dat", 30) == (
        'With the same area, your rival "etas", from e.dat, does better: the lead over it is -12 '
        "points (95% interval -19 to -6.0)."
    )
    assert "gets no verdict" in users_rival_text(row | {"answer": "withheld"}, "e.dat", 30)
    assert "on the 30 targets that both forecast" in users_rival_text(row, "e.dat", 31)


def test_a_lead_is_followed_by_its_interval_from_low_to_high():
    row = {"lead": -0.12, "lead_low": -0.19, "lead_high": 0.06}
    assert lead_text(row) == "-12 (-19 to +6.0)"
    assert lead_text(row | {"lead_high": -0.0002}) == "-12 (-19 to -0.02)"
