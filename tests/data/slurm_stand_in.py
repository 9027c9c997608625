"""Answers as the Slurm command that is its first argument. It runs a job at once, and logs each sbatch call."""

import json
import os
import subprocess
import sys
from pathlib import Path

command, *arguments = sys.argv[1:]
log = Path(os.environ["STAND_IN_LOG"])
jobs = [json.loads(line) for line in log.read_text().splitlines()]
if command == "sbatch":
    script = next(each.removeprefix("--wrap=") for each in arguments if each.startswith("--wrap="))
    number = len(jobs) + 1
    given = {"SLURM_JOB_ID": str(number), "SLURM_JOB_NODELIST": "node"}
    done = subprocess.run(script, shell=True, env=os.environ | given, capture_output=True, text=True)
    with log.open("a") as file:
        print(json.dumps({"arguments": arguments, "code": done.returncode, "output": done.stderr}), file=file)
    print(number)
elif command == "srun":
    program = next(i for i, each in enumerate(arguments) if Path(each).is_file())
    os.execv(arguments[program], arguments[program:])
elif command in ("sacct", "squeue") and "--name" in arguments:
    for number, job in enumerate(jobs, 1):
        print(f"{number}|{'FAILED' if job['code'] else 'COMPLETED'}")
elif command == "sinfo":
    print("PARTITION\nmain*")
