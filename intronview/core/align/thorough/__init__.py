"""The slower, more accurate aligner: probabilities of residue pairs, made consistent."""
