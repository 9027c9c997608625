rule tables:
    """Write the result tables beside their place."""
    input:
        plan=RUN.file("plan"),
        lives=expand(RUN.file("lives"), shard=range(RUN.live_shards)),
        notches=expand(RUN.file("notches"), shard=range(RUN.live_shards)),
    output:
        RUN.file("summary"),
        report(RUN.staged("run.json"), category="Results"),
        report(RUN.staged("notches.csv"), category="Results"),
    log:
        log_of("tables"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        python=PYTHON,
        request=request,
    shell:
        JOB + "tables {params.request}"


rule publish:
    """Swap them for the earlier results. They are not its outputs, since Snakemake would delete those first."""
    input:
        RUN.file("summary"),
    output:
        RUN.file("published"),
    log:
        log_of("publish"),
    localrule: True
    resources:
        mem_mb=200,
        runtime=10,
    params:
        python=PYTHON,
        request=request,
    shell:
        JOB + "publish {params.request}"


rule result_file:
    """For workflows that ask for one of these by name. It comes after the report, which reads them."""
    input:
        RUN.file("published"),
        [result("report.html")] if RUN.wants_report else [],
    output:
        result("{name}"),
    log:
        log_of("{name}"),
    wildcard_constraints:
        name=r"run\.json|notches\.csv",
    localrule: True
    resources:
        mem_mb=200,
        runtime=10,
    params:
        python=PYTHON,
        request=request,
    shell:
        JOB + "result_file {params.request} {wildcards.name}"


rule lives_csv:
    """For workflows that ask for lives.csv by name. They get it at any size."""
    input:
        RUN.file("published"),
        expand(RUN.file("lives"), shard=range(RUN.live_shards)),
    output:
        result("lives.csv"),
    log:
        log_of("lives_csv"),
    localrule: True
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        python=PYTHON,
        request=request,
    shell:
        JOB + "lives_csv {params.request}"


rule life_report:
    """Draw the report."""
    input:
        RUN.file("published"),
        RUN.file("plan"),
        RUN.file("summary"),
        expand(RUN.file("solved"), shard=range(RUN.shards)),
    output:
        report(result("report.html"), category="Results"),
    log:
        log_of("report"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        python=PYTHON,
        request=request,
    shell:
        JOB + "report {params.request}"


rule verdict:
    """Fail if some case did, now that all else is written."""
    input:
        RUN.file("published"),
        result("run.json"),
        [result("report.html")] if RUN.wants_report else [],
    output:
        RUN.file("passed"),
    log:
        log_of("verdict"),
    retries: 0
    localrule: True
    resources:
        mem_mb=200,
        runtime=10,
    params:
        python=PYTHON,
        request=request,
    shell:
        JOB + "verdict {params.request}"
