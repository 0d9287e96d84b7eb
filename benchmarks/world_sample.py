"""Check the world test's sample of earlier months against scoring all of them.

python benchmarks/world_sample.py
"""

from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

import pandas as pd

from gprl.catalog.load import load_world
from gprl.core.grid import Box
from gprl.judging.comparisons import GROUPS, against, comparison_table, of_group
from gprl.judging.rivals import SHIFTED
from gprl.rule.files import load_rule
from gprl.studies.world.design import SAMPLE_STEP
from gprl.studies.world.scoring import world_outcomes
from gprl.studies.world.stored_rules import stored_rule_files
from gprl.studies.world.tiles import active_tiles, months_of_test, targets_by_tile

_world = cache(load_world)


def tile_outcomes(sample_step: int, tile: Box, targets: pd.DataFrame) -> pd.DataFrame:
    rules = {name: load_rule(file) for name, file in stored_rule_files().items()}
    return world_outcomes(_world(), rules, {tile: targets}, months_of_test(_world()), sample_step)


def main() -> None:
    by_tile = targets_by_tile(_world(), active_tiles(_world()), months_of_test(_world()))
    print("| Months scored | Answer | Lead over `shifted`, in points | On followers | On others |")
    print("|---|---|---|---|---|")
    for step, words in ((1, "All"), (SAMPLE_STEP, f"One in {SAMPLE_STEP}")):
        with ProcessPoolExecutor() as pool:
            outcomes = pool.map(partial(tile_outcomes, step), by_tile, by_tile.values())
            table = comparison_table(pd.concat(outcomes))
        rows = [against(own, SHIFTED) for own in (table, *(of_group(table, g) for g in GROUPS))]
        leads = (
            "{:+.2f} ({:+.2f} to {:+.2f})".format(
                *(100 * row[f"lead{end}"] for end in ("", "_low", "_high"))
            )
            for row in rows
        )
        print(f"| {words} | `{rows[0]['answer']}` | {' | '.join(leads)} |", flush=True)
    print("\nThe stored rules, on ComCat of the world (M3.5+).")


if __name__ == "__main__":
    main()
