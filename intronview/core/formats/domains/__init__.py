"""The results of searches for protein domains: a module for each format."""
