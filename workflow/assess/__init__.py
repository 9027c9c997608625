"""From resolved cases to result rows. `evaluate` and the pipeline both come through here."""
