"""From bytes to tables, signals and scans, and the units that they name. No field of a case is known here."""
