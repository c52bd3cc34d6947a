"""Writing GFF3: from GTF and flat files, and with some gene models changed."""
