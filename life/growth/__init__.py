"""The cycles that grow a crack."""
