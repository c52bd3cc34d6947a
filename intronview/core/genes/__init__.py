"""Gene models and genomes: giving rows their introns from annotations."""
