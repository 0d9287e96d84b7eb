# The checked plan, and the two folders that every stage writes to.

from gprl.plan.run import Run

with reporting():
    plan = Run(this_snakemake, config).plan
config.update(plan.config)

# What depends on the run's catalog alone, by default results/runs/bundled. An experiment may
# name another catalog, so the first three stages have a wildcard in its place.
DATA = f"results/runs/{plan.catalog}"
# Trained rules and all that follows from them, by default results/runs/bundled/full.
RUN = plan.run_folder
ENV = str(ROOT / "envs" / "gprl.yaml")
DPI = config["figures"]["dpi"]
# Priorities, in falling order. A job with none fills the gaps.
FIRST = 5  # the search for Fig. 5, and what it needs: the longest way to the paper's figures
PAPER_FIGURES = 4  # all else that those figures need
TRAINING = 3  # any other search, so that the scoring jobs can then run side by side
EARLY = 2  # the start of a long chain of jobs, or a short job that others wait for
LONG = 1  # a long job at the end of its chain


wildcard_constraints:
    catalog=r"[\w-]+",
    # A group of rows. `default` has the fair tests that the target `all` runs, a user's own among
    # them, and `extended` their larger form for the target `evidence`.
    study="seeds|ablations|variants|frames|default|extended",
    job=r"[\w-]+",
    experiment=r"[\w-]+",
    index=r"[\w-]+",
    frame=r"[\w-]+",
