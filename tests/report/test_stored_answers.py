"""Our stored results stand in only where a run's catalog is too thin to give its own."""

import pandas as pd

from gprl.report.answers import Answer
from gprl.report.expected import stored_results, with_stored_answers
from gprl.report.tables import claims_by_question


def test_a_stored_answer_is_given_only_for_a_question_that_the_catalog_is_too_thin_for():
    stored = stored_results("all_magnitudes")
    first, second = stored["answers"][0], stored["findings"][0]
    own = [Answer(first["question"], "Own A."), Answer(second["question"], "Own B.", too_thin=True)]
    given = [(each.answer, each.stored) for each in with_stored_answers(own)]
    assert given == [("Own A.", None), ("Own B.", second["answer"])]


def test_a_stored_result_stands_only_beside_a_claim_that_the_catalog_cannot_test():
    tested, untested = stored_results("all_magnitudes")["claims"][:2]
    verdicts = ["holds", "cannot be tested on this catalog"]
    claims = pd.DataFrame([tested, untested]).assign(question=1, ours="own", verdict=verdicts)
    ((_, table),) = claims_by_question(claims)
    beside = table.filter(like="stored result").squeeze()
    assert list(map(str, beside)) == ["", f"{untested['verdict']}: {untested['ours']}"]
