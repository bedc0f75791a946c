# Needs the `slurm` extra. Memory and time limits stand on the rules.
executor: slurm
jobs: 50
latency-wait: 60
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
