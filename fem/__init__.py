"""Geometry -> mesh -> elastic solution -> notch solution, in mm and per unit nominal stress."""
