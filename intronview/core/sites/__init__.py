"""From an alignment to the intron table: its sites, and which of them can be trusted."""
