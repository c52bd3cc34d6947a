"""Protein alignments with introns, and the history of those introns on a tree."""

__version__ = "0.2.0"
