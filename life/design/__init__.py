"""Structural stresses, design curves, and curves fitted to tests."""
