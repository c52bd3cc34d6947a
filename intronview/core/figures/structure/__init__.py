"""The structure figure: gene tree, names, exons and domains side by side."""
