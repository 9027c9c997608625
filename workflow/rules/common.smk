import shlex
import sys

from weldlife.pipeline.launch import hold_folder, show_refusal
from weldlife.pipeline.layout import Run

# In a cluster job, and under --lint, there may be no count of cores.
RUN = Run(config, workflow.configfiles, workflow.resource_settings.cores or 1)
JOB = f"{shlex.quote(sys.executable)} -P -m weldlife.pipeline.lean weldlife.pipeline.jobs"


wildcard_constraints:
    shard=r"\d+",


def result(name):
    return str(RUN.folder.out / name)


def log_of(name):
    return str(RUN.folder.logs / f"{name}.log")


def request(wildcards):
    return RUN.argument()


def solve_memory(wildcards, input, attempt):
    return RUN.solve_cost(input.tasks)[0] * attempt


def solve_minutes(wildcards, input, attempt):
    return RUN.solve_cost(input.tasks)[1] * attempt


def live_minutes(wildcards, input, attempt):
    return RUN.live_minutes(input.plan) * attempt
