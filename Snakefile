include: "workflow/Snakefile"


# Snakemake forgets the default target of a file that is included.
rule default:
    default_target: True
    input:
        rules.all.input,
    localrule: True
