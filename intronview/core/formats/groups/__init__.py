"""Ortholog groups, as the programs that find them write them."""
