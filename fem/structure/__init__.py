"""Structural stresses along the weld toes of a solved model of a whole structure."""
