"""Print the tables of docs/reproduction.md from two runs' folders: all magnitudes, then bundled."""

import sys
from pathlib import Path

import pandas as pd


def print_table(header: list[str], rows: list[list[str]]) -> None:
    print(*(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]), sep="\n")


def main(folders: list[Path]) -> None:
    full, thin = (
        pd.read_csv(folder / "claims.csv", dtype=str, index_col="id") for folder in folders
    )

    def judged(row: pd.Series) -> str:
        verdict = row["verdict"]
        return f"{row['ours']}: " + (
            "no verdict" if verdict.startswith("cannot") else f"**{verdict}**"
        )

    rows = [
        [row["claim"], row["paper"], judged(row), judged(thin.loc[name]), row["criterion"]]
        for name, row in full.iterrows()
        if not name.startswith("baselines_")
    ]
    print_table(["Claim", "Paper", "All magnitudes", "Bundled", "Criterion"], rows)
    print()

    def costs(row: pd.Series) -> list[str]:
        naive = " / ".join(
            f"{row[f'cost_{name}']:.3f}" for name in ("everywhere", "never", "last_month")
        )
        return [f"{row['cost']:.3f} ({row['alarm_cells']:,})", naive]

    full, thin = (pd.read_csv(folder / "scores.csv") for folder in folders)
    rows = [
        [
            f"`{row['experiment']}`",
            f"{row['frame'].replace('_', ' ')}, {row['role']}",
            *costs(row),
            *costs(thin.loc[n]),
        ]
        for n, row in full.iterrows()
    ]
    print_table(["Rule", "Frame", "All magnitudes", "Naive", "Bundled", "Naive"], rows)


if __name__ == "__main__":
    main(list(map(Path, sys.argv[1:3])))
