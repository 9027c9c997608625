"""A measured surface: smoothing it, finding its plates and toes, and drawing its section."""
