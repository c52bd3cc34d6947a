"""Gene trees: building, rooting, and telling duplications from speciations."""
