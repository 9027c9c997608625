"""The constants of a material, the library, and the estimates of what a material lacks."""
