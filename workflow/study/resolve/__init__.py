"""Give merged cases their defaults, drop what they do not use, and check what depends on several fields."""
