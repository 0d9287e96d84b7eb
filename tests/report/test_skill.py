import pytest

from gprl.report.skill import period_sentence


@pytest.mark.parametrize(
    ("gain", "words"),
    [(0.3, "beats ETAS"), (-0.3, "loses to ETAS"), (0.15, "does not tell")],
)
def test_the_verdict_follows_the_interval(gain, words):
    assert words in period_sentence(
        {"gain": gain, "gain_low": gain - 0.2, "gain_high": gain + 0.2, "events": 9}
    )


def test_a_fit_that_did_not_converge_gives_no_verdict():
    text = period_sentence(
        {"gain": 0.3, "gain_low": 0.1, "gain_high": 0.5, "events": 9}, converged=False
    )
    assert "no verdict" in text
    assert "beats" not in text
