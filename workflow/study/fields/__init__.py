"""The fields of a case, a file for each group. They give the defaults, the checks, the schema and the reference."""
