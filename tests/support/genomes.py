"""Small simulated genomes, with the files that databases and orthology programs give for them."""

import gzip
import random
from typing import NamedTuple

CODONS = dict(
    zip(
        "ACDEFGHIKLMNPQRSTVWY",
        "GCT TGT GAT GAA TTT GGT CAT ATT AAA CTT ATG AAT CCT CAA CGT TCT ACT GTT TGG TAT".split(),  # noqa: SIM905
        strict=True,
    )
)
INTRON = "GT" + "TAAC" * 9 + "AG"
SPECIES = ("fly", "bee", "ant")
TREE = "((bee,ant),fly);\n"


def protein(family, species):
    """Relatives differ at about one residue in ten."""
    shared, own = random.Random(family), random.Random(f"{family} {species}")
    letters = shared.choices(list(CODONS), k=79)
    return "M" + "".join(own.choice(list(CODONS)) if own.random() < 0.05 else x for x in letters)


def introns(family, species):
    return (60 + family, 150) if species != "fly" or family % 2 else (60 + family,)


class Genome(NamedTuple):
    gff: str
    dna: str
    proteins: str
    loci: dict


def genome(species, families=range(4), prefix=None, sequence=None, isoform=False):
    """Gene n is of the nth family. With `isoform`, the first has a second, shorter transcript."""
    prefix = f"{species}_" if prefix is None else prefix
    sequence = sequence or f"{species}_chr"
    dna, lines, proteins, loci = "CCCCCCCCCC", ["##gff-version 3"], "", {}

    def feature(kind, start, stop, phase, facts):
        lines.append(f"{sequence}\t.\t{kind}\t{start + 1}\t{stop}\t.\t+\t{phase}\t{facts}")

    for number, family in enumerate(families):
        name = f"{prefix}g{number}"
        residues = protein(family, species if family not in families[:number] else name)
        coding = "".join(map(CODONS.get, residues)) + "TAA"
        cuts, parts = [0, *introns(family, species), len(coding)], []
        for start, stop in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
            parts.append((len(dna), len(dna) + stop - start, -start % 3))
            dna += coding[start:stop] + INTRON
        loci[number] = sequence, parts[0][0] + 1, parts[-1][1]
        feature("gene", parts[0][0], parts[-1][1], ".", f"ID={name}")
        for copy in (1, 2) if isoform and not number else (1,):
            skipped = 30 * (copy - 1)
            own = [(parts[0][0] + skipped, *parts[0][1:]), *parts[1:]]
            feature("mRNA", own[0][0], own[-1][1], ".", f"ID={name}.t{copy};Parent={name}")
            for part in own:
                feature("CDS", *part, f"Parent={name}.t{copy}")
            proteins += f">{name}.t{copy}\n{residues[skipped // 3 :]}\n"
    return Genome("\n".join(lines) + "\n", f">{sequence}\n{dna}\n", proteins, loci)


def write(folder, files):
    for name, text in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())
    return folder


def orthogroups(count=4, titles=SPECIES):
    lines = [[f"OG{n}", *(f"{name}_g{n}.t1" for name in SPECIES)] for n in range(count)]
    return "".join("\t".join(line) + "\n" for line in [["Orthogroup", *titles], *lines])


def study_files():
    """Three species with four genes each, their groups and their tree."""
    files = {"Orthogroups.tsv": orthogroups(), "tree.nwk": TREE}
    for name in SPECIES:
        own = genome(name)
        files |= {f"{name}.gff3": own.gff, f"{name}.fa.gz": own.dna}
    return files
