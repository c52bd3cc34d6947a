"""A row's gene: its models along the genome, and the DNA at one site."""
