"""From the entries of `weld_lines` to a row of the case table for each station."""
