"""The default study, the examples and the material library, shipped as package data."""
