"""From annotated genomes to a study: pairing the files, checking them, and building families."""
