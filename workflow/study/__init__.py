"""Reading and checking a study: its fields, layers, sweeps and scatter."""
