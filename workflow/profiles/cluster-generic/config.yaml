# For any scheduler. Give its submit command on the command line; it may use {threads}, {resources.mem_mb} and
# {resources.runtime}, which is in minutes:
#   weldlife run study.yaml --profile cluster-generic -- --cluster-generic-submit-cmd "qsub -l mem={resources.mem_mb}mb"
executor: cluster-generic
cluster-generic-submit-cmd: qsub
jobs: 100
latency-wait: 60
retries: 1
