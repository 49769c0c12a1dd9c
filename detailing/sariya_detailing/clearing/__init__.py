"""Finds where a bar, a row of bars or a run of links would be clear of others. It knows nothing of members."""
