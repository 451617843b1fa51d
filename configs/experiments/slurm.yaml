# The runs of matrix.yaml as a Slurm job array. Add your site's partition and account.
# Without a cluster, add --executor local.
version: 1
extends: matrix.yaml
executor: slurm
slurm:
  time: 10m
  runs_per_task: 10
  # partition: short
  # account: my-project
  # memory: 2GB
