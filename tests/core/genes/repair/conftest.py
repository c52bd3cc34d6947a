import numpy as np
import pytest

from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.formats import indexed_genome
from intronview.core.genes.annotate import annotate
from intronview.core.genes.annotation_file import Annotation
from intronview.core.genes.repair.context import RepairContext
from intronview.core.genes.repair.propose import propose_repair
from intronview.core.simulation.genes import noncoding, simulate_gene, translated
from tests.support.repair import conserved_family


@pytest.fixture(autouse=True)
def own_genome_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(indexed_genome, "cache_folder", lambda: tmp_path / "cache")


class Scene:
    """One simulated gene on a contig that the test lays out, and five relatives.

    Positions count along the gene's own strand; on the minus strand the files are turned round.
    """

    INTRONS = {180: 90, 361: 120, 541: 75, 722: 100}  # noqa: RUF012

    def __init__(self, folder, strand):
        self.folder, self.strand, self.rng = folder, strand, np.random.default_rng(1)
        self.family = conserved_family(300, self.INTRONS, self.rng)
        self.use_gene()

    def use_gene(self, introns=None, code=1, before=600):
        self.code = code
        gene = self.copy_of(0, introns)
        self.dna = self.spacer(before) + gene.dna + self.spacer(600)
        self.parts = [(start + before, stop + before) for start, stop in gene.parts]

    def copy_of(self, row, introns=None):
        protein = self.family.rows[row].residues
        return simulate_gene(protein, introns or self.INTRONS, self.code, self.rng)

    def spacer(self, length):
        return noncoding(length, self.rng)

    def write(self, position, bases):
        self.dna = self.dna[:position] + bases + self.dna[position + len(bases) :]

    def on_genome(self, spans):
        size = len(self.dna)
        return tuple((a, b) if self.strand > 0 else (size - b, size - a) for a, b in spans)

    def attach(self, parts, others=(), phase=0, reads=None):
        """The row gets this model. `others` are the parts of other genes."""
        turned = self.dna.translate(str.maketrans("ACGT", "TGCA"))[::-1]
        self.genome, self.annotation = self.folder / "genome.fasta", self.folder / "genes.gff3"
        self.genome.write_text(f">c\n{self.dna if self.strand > 0 else turned}\n")
        sign, lines = "+" if self.strand > 0 else "-", ["##gff-version 3"]
        for name, own, read in (
            ("s0", parts, -phase),
            *((f"next{n}", o, 0) for n, o in enumerate(others)),
        ):
            for start, stop in self.on_genome(own):
                lines.append(
                    f"c\t.\tCDS\t{start + 1}\t{stop}\t.\t{sign}\t{-read % 3}\tParent={name}"
                )
                read += stop - start
        self.annotation.write_text("\n".join(lines) + "\n")
        coding = "".join(self.dna[start:stop] for start, stop in parts)[phase:]
        codons = (coding[at : at + 3] for at in range(0, len(coding) - 2, 3))
        protein = "".join("X" if "N" in c else translated(c, self.code) for c in codons)
        row = Row("s0", protein.removesuffix("*").replace("*", "U").encode())
        source = Annotation(self.annotation, genome=self.genome, genetic_code=self.code)
        family = Family.from_rows("f", [row, *self.family.rows[1:]])
        self.given = annotate([family], [source]).families[0]
        junctions = self.folder / "junctions.bed"
        spans = zip(self.on_genome(reads or ()), (reads or {}).values(), strict=True)
        junctions.write_text("".join(f"c\t{a}\t{b}\tj\t{n}\t{sign}\n" for (a, b), n in spans))
        self.context = RepairContext([self.given], {None: [junctions]} if reads else None)

    def verdict(self, *arguments, **options):
        self.attach(*arguments, **options)
        return propose_repair(self.context, self.given, 0)

    def is_mended(self, verdict):
        return verdict.repair.model.parts == self.on_genome(self.parts)

    def without_third_exon(self):
        return self.parts[:2] + self.parts[3:]

    def introns(self):
        return [(a[1], b[0]) for a, b in zip(self.parts, self.parts[1:], strict=False)]


@pytest.fixture(params=[1, -1], ids=["plus", "minus"])
def scene(request, tmp_path):
    return Scene(tmp_path, request.param)
