"""Which proteins belong together: families, orthologs, and a new species' genes."""
