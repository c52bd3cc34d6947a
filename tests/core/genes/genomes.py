"""A simulated gene, and annotations of it in each format."""

import random

from Bio.Data.CodonTable import standard_dna_table

from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.genes.annotate import annotate
from intronview.core.genes.annotation_file import Annotation

# Thirty residues and a stop: 25 nt, an intron of 60, 35 nt, an intron of 50, and 33 nt.
PROTEIN = b"MKWVHCFYDEALNPQRSTGIWHEDKCYFVA"
PARTS = [(11, 35), (96, 130), (181, 213)]
INTRONS = (25, 60)
LENGTH = 240

_CODONS = {residue: codon for codon, residue in standard_dna_table.forward_table.items()}
CODING = "".join(_CODONS[residue] for residue in PROTEIN.decode()) + "TAA"


def dna(coding=CODING, parts=PARTS, seed=0):
    bases, rest = random.Random(seed).choices("ACGT", k=LENGTH), iter(coding)
    for first, last in parts:
        for position in range(first - 1, last):
            bases[position] = next(rest, bases[position])
    return "".join(bases)


def with_codon(residue, codon):
    return CODING[: 3 * residue] + codon + CODING[3 * residue + 3 :]


def shifted(parts, step):
    return [(first + step, last + step) for first, last in parts]


def lines(attributes="Parent=t1", parts=PARTS, kind="CDS", strand="+", phase=0, on="c1", by="sim"):
    return "".join(
        f"{on}\t{by}\t{kind}\t{a}\t{b}\t.\t{strand}\t{phase}\t{attributes}\n" for a, b in parts
    )


def location(parts):
    return "join({})".format(",".join(f"{first}..{last}" for first, last in parts))


def feature(kind, place, *qualifiers):
    return f"     {kind:16}{place}\n" + "".join(f"{'':21}/{text}\n" for text in qualifiers)


def record(features, sequence="", molecule="DNA", unit="bp", name="c1", organism=None):
    length = len(sequence) or LENGTH
    head = f"LOCUS       {name:16} {length:11} {unit}    {molecule:7} linear   UNK 01-JAN-2000\n"
    if organism:
        head += f"SOURCE      {organism}\n  ORGANISM  {organism}\n            Eukaryota.\n"
    body = "".join(f"{at + 1:9} {sequence[at : at + 60]}\n" for at in range(0, len(sequence), 60))
    end = f"ORIGIN\n{body}" if sequence else f"CONTIG      join(X1.1:1..{length})\n"
    return f"{head}FEATURES             Location/Qualifiers\n{features}{end}//\n"


def cds(*qualifiers, parts=PARTS, name="t1"):
    return feature("CDS", location(parts), f'protein_id="{name}"', *qualifiers)


class Folder:
    def __init__(self, path):
        self.path = path

    def annotation(self, text, genome=None, name="genes.txt", species=None, code=1):
        (self.path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        fasta = None
        if genome is not None:
            fasta = self.path / f"{name}.fa"
            fasta.write_text(genome if genome.startswith(">") else f">c1\n{genome}\n")
        return Annotation(self.path / name, species, fasta, code)

    def annotate(self, text, genome=None, rows=None, **more):
        rows = rows or [Row("t1", PROTEIN)]
        return annotate([Family.from_rows("f", rows)], [self.annotation(text, genome, **more)])


def rows_of(result):
    return [row for family in result.families for row in family.rows]


def introns_of(result):
    return [row.introns for row in rows_of(result)]


def said(result):
    return " ".join(result.warnings)
