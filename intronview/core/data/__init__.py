"""The immutable values that all else works on: rows, families, trees, tables, settings."""
