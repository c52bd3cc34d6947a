"""Families and tables with a known history, and the built-in example."""
