# The checked plan, and the two folders that every stage writes to.

from gprl.plan.run import Run

with reporting():
    this_run = Run(workflow, config)
plan = this_run.plan
config.update(plan.config)

# What depends on the run's catalog alone, by default results/runs/bundled. An experiment may
# name another catalog, so the first three stages have a wildcard in its place.
DATA = f"results/runs/{plan.catalog}"
# Trained rules and all that follows from them, by default results/runs/bundled/full.
RUN = plan.run_folder
ENV = str(ROOT / "envs" / "gprl.yaml")
DPI = config["figures"]["dpi"]
# The priority of the jobs on the way to the paper's figures, so that those come first.
FIRST = 1000


wildcard_constraints:
    catalog=r"[\w-]+",
    study="rules|seeds|ablations|frames|world",
    experiment=r"[\w-]+",
    index=r"[\w-]+",
    frame=r"[\w-]+",
