"""claims.csv: every claim that a run can measure."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import PathLike
from gprl.paper.claims.claim import Claim
from gprl.paper.claims.on_ablations import comparative_claims
from gprl.paper.claims.on_large_events import large_event_claims
from gprl.paper.claims.on_published_rule import published_rule_claims
from gprl.paper.claims.on_the_cost import cost_claims
from gprl.paper.field_facts import FieldFacts
from gprl.studies.experiments import FrameTest
from gprl.studies.stored import stored_results

_COLUMNS = [
    *("id", "claim", "paper", "ours", "verdict", "criterion", "catalog"),
    *("question", "seeds", "stored", "chance"),
]


def paper_claims(tests: Sequence[FrameTest], fields: FieldFacts | None) -> Iterator[Claim]:
    """`fields` is None if the run lacks the paper's own experiment `published`."""
    tests = [test for test in tests if test.summary["cost"] is not None]
    if fields:
        yield from published_rule_claims(tests, fields)
    yield from large_event_claims(tests)
    yield from cost_claims(tests)


def stored_comparative_claims() -> list[Claim]:
    """From the stored results on all magnitudes, as the ablations take longer than a whole run."""
    if not (stored := stored_results("all_magnitudes")):
        return []
    claims = comparative_claims(pd.DataFrame(stored["ablations"]), {})
    return [replace(claim, stored_for=CatalogInfo(**stored["catalog"])) for claim in claims]


def claims_table(claims: Iterable[Claim], catalog: CatalogInfo) -> pd.DataFrame:
    rows = []
    for claim in sorted(claims, key=lambda claim: claim.question.number):
        words = claim.claim
        if claim.stored_for:
            words += " (stored result of `make ablations` on all magnitudes)"
        if claim.departures:
            settings = (f"{key} = {value}" for key, value in claim.departures.items())
            words += f" (with {', '.join(settings)})"
        chance = (
            ""
            if claim.chance is None
            else f"; {claim.chance:.0%} of the past earthquakes lie so near an alarm"
        )
        rows.append(
            {
                "id": claim.id,
                "claim": words,
                "paper": claim.paper,
                "ours": claim.ours + chance,
                "verdict": claim.verdict(catalog).value,
                "criterion": claim.criterion,
                "catalog": (claim.stored_for or catalog).label,
                "question": claim.question.number,
                "seeds": "{} of {} seeds".format(*claim.seeds) if claim.seeds else "",
                "stored": claim.stored_for is not None,
                "chance": claim.chance,
            }
        )
    return pd.DataFrame(rows, columns=_COLUMNS)


def read_claims(path: PathLike) -> pd.DataFrame:
    types = defaultdict(lambda: "str", question="int64", stored="bool", chance="float64")
    return pd.read_csv(path, dtype=types, keep_default_na=False, na_values={"chance": ""})
