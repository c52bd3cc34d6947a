"""The study as one value: loading it, saving it, undoing edits, and fitting it."""
