"""Notch solution + load + material -> lives, as numba kernels over arrays of cases, in mm and MPa."""
