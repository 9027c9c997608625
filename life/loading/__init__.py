"""Nominal stresses, and the counting of cycles."""
