# Snakemake applies this to every run of the workflow.
rerun-incomplete: true # after a kill, the same command carries on
nolock: true # the workflow holds its own lock, which ends with its process
scheduler: greedy
