"""The jobs of the Snakemake workflow, and how `weldlife run` starts it."""
