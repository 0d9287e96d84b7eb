# snakemake --profile workflow/profiles/slurm      (docs/cluster.md)
executor: slurm
jobs: 50
local-cores: 2 # figures, tests of rules and downloads run on the submit host
retries: 2 # each retry asks for more memory and time, and training resumes from its checkpoint
latency-wait: 60

# Short jobs wait in the queue together, and then run one after another on one CPU.
groups:
  [read_catalog=catalogs, compute_index=indexes, compute_illustrations=indexes, score_rules=scores]
group-components: [catalogs=20, indexes=20, scores=2]
cores: 1

# Uncomment for a site that needs them. Never put `mpi` here: it would make every job an MPI job.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

set-threads:
  train_rule: 1 # CPUs for each rank
set-resources:
  train_rule:
    mpi: srun --mpi=pmi2 # what the mpich wheel speaks; Slurm's default is no MPI at all
    tasks: 8 # MPI ranks; at least 2
