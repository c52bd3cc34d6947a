"""Giving rows their introns from gene annotations."""
