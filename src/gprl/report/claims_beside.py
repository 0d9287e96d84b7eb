"""A run's verdicts on the paper's claims, beside our stored ones from another catalog."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gprl.core.words import counted
from gprl.report.differences import TableRow
from gprl.report.paper_questions import TESTED


@dataclass(frozen=True)
class ClaimPair:
    """Two rows of claims.csv. `own` is None if the run did not measure the claim itself."""

    own: TableRow | None
    stored: TableRow

    @property
    def is_same(self) -> bool | None:
        """None unless both have a verdict."""
        if not self.own or not {self.own["verdict"], self.stored["verdict"]} <= TESTED:
            return None
        return bool(self.own["verdict"] == self.stored["verdict"])


def pair_claims(own: Sequence[TableRow], stored: Sequence[TableRow]) -> list[ClaimPair]:
    # A claim that the run copied from the stored results could only agree with itself.
    measured = {row["id"]: row for row in own if not row["stored"]}
    return [ClaimPair(measured.get(row["id"]), row) for row in stored]


def pairs_text(pairs: Sequence[ClaimPair]) -> Iterator[str]:
    """A table of every claim, and then both measurements wherever the verdicts disagree."""
    rows = [("Claim in results/claims.csv", "This run", "Stored", "Same?")]
    for pair in pairs:
        same = {True: "yes", False: "NO", None: "-"}[pair.is_same]
        rows.append((pair.stored["id"], _verdict(pair.own), _verdict(pair.stored), same))
    width = max(len(row[0]) for row in rows)
    for name, own, stored, same in rows:
        yield f"{name:{width}}  {own:12}  {stored:10}  {same}"
    for pair in pairs:
        if pair.own and pair.is_same is False:
            yield from ["", textwrap.fill(f"{pair.stored['id']}: {pair.stored['claim']}", 96)]
            yield f"   This run ({pair.own['verdict']}): {pair.own['ours']}"
            yield f"   Stored ({pair.stored['verdict']}): {pair.stored['ours']}"
    yield ""
    yield '"holds" and "differs" are verdicts on the paper. "Same?" compares the two runs.'
    if any(pair.own is None and pair.stored["stored"] for pair in pairs):
        yield "`make ablations`, on the same catalog, measures the claims on other forms of a rule."


def pairs_summary(pairs: Sequence[ClaimPair], catalog: str, stored_catalog: str) -> str:
    outcomes = [pair.is_same for pair in pairs]
    same, other, untested = map(outcomes.count, (True, False, None))
    return (
        f"compared {counted(same + other, 'verdict')} of this run ({catalog}) with our stored ones "
        f"({stored_catalog}). The same: {same}. Not the same: {other}. Not compared: {untested}. "
        "Another catalog may give another verdict, so that is no failure"
    )


def _verdict(row: TableRow | None) -> str:
    if not row:
        return "not measured"
    return str(row["verdict"]) if row["verdict"] in TESTED else "no verdict"
