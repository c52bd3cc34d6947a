"""Putting families together: first alignments, orthologs, and new species."""
