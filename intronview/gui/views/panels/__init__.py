"""The panels beside the alignment."""
