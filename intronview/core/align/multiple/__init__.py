"""A first alignment of a family's proteins, by our aligner or by another program."""
