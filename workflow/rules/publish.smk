rule tables:
    """Write the result tables beside their place."""
    input:
        plan=RUN.file("plan"),
        lives=expand(RUN.file("lives"), shard=range(RUN.live_shards)),
        notches=expand(RUN.file("notches"), shard=range(RUN.live_shards)),
    output:
        RUN.file("summary"),
    log:
        log_of("tables"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        job=JOB,
        request=request,
    shell:
        "{params.job} tables {params.request} > {log:q} 2>&1"


rule publish:
    """Swap them for the earlier results. Snakemake deletes a rule's outputs first, so this rule is kept short."""
    input:
        RUN.file("summary"),
    output:
        RUN.file("published"),
        report(result("run.json"), category="Results"),
        report(result("notches.csv"), category="Results"),
    log:
        log_of("publish"),
    localrule: True
    resources:
        mem_mb=200,
        runtime=10,
    params:
        job=JOB,
        request=request,
    shell:
        "{params.job} publish {params.request} > {log:q} 2>&1"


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
        job=JOB,
        request=request,
    shell:
        "{params.job} lives_csv {params.request} > {log:q} 2>&1"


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
        job=JOB,
        request=request,
    shell:
        "{params.job} report {params.request} > {log:q} 2>&1"
