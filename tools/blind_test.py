"""Score the stored world rules on the months after October 2025, which nobody had seen.

python tools/blind_test.py CATALOG      (docs/evidence.md says how to fetch one)
"""

import argparse

import pandas as pd

from gprl.catalog.load import load_catalog, load_world
from gprl.catalog.model import Catalog, select
from gprl.catalog.world import SMALLEST_MAGNITUDE
from gprl.core.errors import NOT_A_WARNING, InputError, reporting
from gprl.core.months import period_label
from gprl.epochs.coverage import find_gaps
from gprl.judging.comparisons import comparison_table
from gprl.judging.question import span_words
from gprl.report.evidence_tables import of_questions
from gprl.report.verdict_words import verdict_text
from gprl.rule.files import load_rule
from gprl.studies.world.design import GLOBE, THRESHOLD
from gprl.studies.world.scoring import world_outcomes
from gprl.studies.world.stored_rules import stored_rule_files
from gprl.studies.world.tiles import active_tiles, months_of_test, targets_by_tile


def blind_test(catalog: Catalog) -> list[str]:
    """The tiles are those of the world test, whatever the catalog now says of the 1980s."""
    seen, info = load_world(), catalog.info
    months = range(seen.info.last_epoch + 1, info.last_whole_epoch + 1)
    if info.first_epoch > seen.info.first_epoch or not months:
        raise InputError(f"{span_words(info)}, must start in 1980-01 and go on past 2025-11")
    catalog = select(catalog, first_epoch=seen.info.first_epoch, min_magnitude=SMALLEST_MAGNITUDE)
    for gap in find_gaps(catalog, GLOBE, range(seen.info.first_epoch, months.stop)):
        raise InputError(f"{gap.cause}; fetch the catalog again")
    if not (targets := targets_by_tile(catalog, active_tiles(seen), months)):
        raise InputError(
            f"{info.name} has no earthquake above M{THRESHOLD:g} in the tiles from "
            f"{period_label(months)}; try again with a later catalog"
        )
    rules = {tile: load_rule(file) for tile, file in stored_rule_files().items()}
    # The months before these lend their zones to the rival `shifted`.
    table = comparison_table(world_outcomes(catalog, rules, targets, months_of_test(catalog)))
    return [
        pd.DataFrame(of_questions(table)).to_string(index=False),
        verdict_text(table),
        f"Catalog: {info.name}, from M{SMALLEST_MAGNITUDE}, {period_label(months)}.",
        NOT_A_WARNING,
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalog", help="the world's earthquakes from January 1980 on")
    with reporting():
        print(*blind_test(load_catalog(parser.parse_args().catalog)), sep="\n")
