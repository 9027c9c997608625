# Each rule asks for its own memory and run time. Add an account or a partition on the command line:
#   weldlife run study.yaml --profile slurm -- --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100
latency-wait: 60
retries: 1
