"""The published cases, run through the product."""
