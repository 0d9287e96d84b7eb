"""Our stored results stand in only where a run's catalog is too thin to give its own."""

import pandas as pd

from gprl.report.answers import with_stored_answers
from gprl.report.expected import stored_results
from gprl.report.tables import claims_by_question


def test_a_stored_answer_is_given_only_for_a_question_that_the_catalog_is_too_thin_for():
    stored = {
        "answers": [{"question": "A?", "answer": "Stored A."}],
        "findings": [{"question": "B?", "answer": "Stored B."}],
    }
    own = [
        {"question": "A?", "answer": "Own A.", "too_thin": False},
        {"question": "B?", "answer": "Own B.", "too_thin": True},
    ]
    given = [(each["answer"], each["stored"]) for each in with_stored_answers(own, stored)]
    assert given == [("Own A.", None), ("Own B.", "Stored B.")]


def test_a_stored_result_stands_only_beside_a_claim_that_the_catalog_cannot_test():
    tested, untested = stored_results("all_magnitudes")["claims"][:2]
    verdicts = ["holds", "cannot be tested on this catalog"]
    claims = pd.DataFrame([tested, untested]).assign(question="1", ours="own", verdict=verdicts)
    ((_, table),) = claims_by_question(claims)
    beside = table.filter(like="stored result").squeeze()
    assert beside.tolist() == ["", f"{untested['verdict']}: {untested['ours']}"]
