"""The cycles that start a crack."""
