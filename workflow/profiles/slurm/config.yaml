# Needs the `slurm` extra. Memory and time limits stand on the rules.
executor: slurm
jobs: 50
latency-wait: 60
slurm-init-seconds-before-status-checks: 10 # most jobs take seconds
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
# slurm-status-command: squeue # where the cluster keeps no accounting
