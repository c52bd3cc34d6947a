"""Better gene models, from the genome and the rest of the family."""
