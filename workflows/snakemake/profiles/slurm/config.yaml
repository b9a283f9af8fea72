# Needs snakemake-executor-plugin-slurm. Name an account or a partition with
#   --default-resources runtime=60 slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100
latency-wait: 60
# Each new attempt doubles the job's memory.
retries: 2
default-resources:
  runtime: 60
