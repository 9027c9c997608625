rule live:
    """Compute the lives of a shard of the cases, from the stored solutions."""
    input:
        plan=RUN.file("plan"),
        geometries=RUN.file("geometries"),
        solved=expand(RUN.file("solved"), shard=range(RUN.shards)),
    output:
        lives=RUN.file("lives"),
        notches=RUN.file("notches"),
    log:
        log_of("live_{shard}"),
    resources:
        mem_mb=2000,
        runtime=live_minutes,
    params:
        python=PYTHON,
        request=request,
    shell:
        JOB + "live {params.request} {wildcards.shard}"
