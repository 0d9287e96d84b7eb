"""What to ask for in place of a file that no rule makes by itself."""

import re

# Files that a job writes beside its output, and the target that leads to each.
_MADE_WITH = {
    r"(results/runs/[^/]+/epochs)/.+": r"\1",
    r"(results/runs/.+/(seeds|ablations|frames)/[^/]+)/[^/]+": r"\1",
    r"results/runs/.+/variants/.+": "ablations",
    r"results/runs/.+/world/.+": "evidence",
    r"results/(runs/.+/)?(evidence|skill|ablations|frames)(/.*)?": r"\2",
}


def what_to_ask_for(run_folder: str, file: str) -> str:
    other_run = re.match(r"results/runs/[^/]+/(?!epochs/|index/)[^/]+/", file)
    if other_run and not file.startswith(f"{run_folder}/"):
        return f"this config's run is in {run_folder}, so give the --config of that other run"
    for pattern, target in _MADE_WITH.items():
        if found := re.fullmatch(pattern, file):
            return f"ask for {found.expand(target)}"
    return "ask for all, figures, train, evidence, ablations, frames or skill (docs/outputs.md)"
