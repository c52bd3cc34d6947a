import gzip
import random
from contextlib import suppress

import pytest
from Bio import SeqIO
from Bio.Seq import Seq

from intronview.core.base.errors import InputError
from intronview.core.base.progress import no_progress
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.genes.annotate import annotate, extract_proteins
from intronview.core.genes.annotation_file import Annotation, read_models
from intronview.core.project.loading import load
from tests.support.samples import SAVED_AS, mutated

# Ten residues and a stop: 10 nt, an intron of 90, 14 nt, an intron of 86, and 9 nt.
PROTEIN = b"MKWVHCFYDE"
FORWARD = [(101, 110), (201, 214), (301, 309)]
BACKWARD = [(401 - last, 401 - first) for first, last in FORWARD]


def lines(parts, attributes, strand="+", kind="CDS", phase=0, sequence="chr1"):
    return "".join(
        f"{sequence}\tx\t{kind}\t{a}\t{b}\t.\t{strand}\t{phase}\t{attributes}\n" for a, b in parts
    )


def gff3(parts=FORWARD, name="T1", **more):
    holder = lines([(1, 400)], "ID=gene-G1;Name=ABC1", kind="gene")
    holder += lines([(1, 400)], f"ID=rna-{name};Parent=gene-G1", kind="mRNA")
    utr = lines([(1, 20), (90, 110)], f"Parent=rna-{name}", kind="exon")
    return (
        holder
        + utr
        + lines(parts, f"ID=cds-P{name}.2;Parent=rna-{name};protein_id=P{name}.2", **more)
    )


def genbank(location, qualifiers=""):
    return (
        "LOCUS       chr1                     400 bp    DNA     linear   UNK 01-JAN-2000\n"
        f"FEATURES             Location/Qualifiers\n     CDS             {location}\n"
        f'                     /protein_id="T1"\n{qualifiers}ORIGIN\n'
        + "".join(f"{start + 1:9} {' '.join(['n' * 10] * 4)}\n" for start in range(0, 400, 40))
        + "//\n"
    )


@pytest.fixture
def attach(tmp_path):
    def attached(text, name="T1", protein=PROTEIN):
        path = tmp_path / "genes"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        result = annotate([Family.from_rows("f", [Row(name, protein)])], [Annotation(path)])
        return result.families[0].rows[0], result.outcomes[0]

    return attached


GTF = 'gene_id "G1"; transcript_id "T1";'
DIALECTS = {
    "GFF3": gff3(),
    "minus strand": gff3(BACKWARD, strand="-"),
    "unsorted": "".join(reversed(gff3().splitlines(keepends=True))),
    "several parents": lines(FORWARD, "Parent=T0,T1,T1-Protein;"),
    "an ID for each part": "".join(
        lines([part], f"ID=cds{part[0]};Parent=Transcript:T1") for part in FORWARD
    ),
    "GTF, stop outside": lines([*FORWARD[:2], (301, 306)], GTF)
    + lines([(307, 309)], GTF, kind="stop_codon"),
    "GTF, stop inside": lines(FORWARD, GTF) + lines([(307, 309)], GTF, kind="stop_codon"),
    "GTF, no stop": lines([*FORWARD[:2], (301, 306)], GTF),
    "a last partial codon": lines([*FORWARD[:2], (301, 308)], GTF),
    "phase 2": lines([(99, 110)], GTF, phase=2) + lines(FORWARD[1:], GTF),
    "spaces for tabs": lines(FORWARD, GTF).replace("\t", " "),
    "GenBank": genbank("join(101..110,201..214,301..309)"),
    "complement outside": genbank("complement(join(92..100,187..200,291..300))"),
    "complement inside": genbank(
        "join(complement(291..300),complement(187..200),\n                     complement(92..100))"
    ),
    "codon_start": genbank(
        "join(<100..110,201..214,301..309)", "                     /codon_start=2\n"
    ),
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_dialect_gives_the_same_introns(attach, dialect):
    row, outcome = attach(DIALECTS[dialect])
    assert (row.introns, row.intron_lengths, outcome.status) == ((10, 24), (90, 86), "matched")


@pytest.mark.parametrize("way", [*SAVED_AS.values(), lambda text: gzip.compress(text.encode())])
@pytest.mark.parametrize("dialect", ["GFF3", "GenBank"])
def test_however_it_was_saved(attach, dialect, way):
    assert attach(way(DIALECTS[dialect]))[0].introns == (10, 24)


@pytest.mark.parametrize(
    "name", ["PT1.2", "PT1", "PT1.1", "rna-T1", "G1", "ABC1", "Hsap|PT1.2", "Homo_sapiens_PT1.2"]
)
def test_rows_are_found_by_any_of_their_names(attach, name):
    assert attach(gff3(), name)[0].introns == (10, 24)


def test_jgi_proteins_are_found_by_number(attach):
    text = lines(FORWARD, 'name "fgenesh.1"; proteinId 100; exonNumber 1') + lines(
        [(307, 309)], 'name "fgenesh.1"', kind="stop_codon"
    )
    assert attach(text, "jgi|Genome1|100|fgenesh.1")[0].introns == (10, 24)


def test_an_x_for_a_partial_first_codon_shifts_the_offsets(attach):
    assert attach(DIALECTS["phase 2"], protein=b"X" + PROTEIN)[0].introns == (13, 27)


def test_an_intron_just_before_the_stop_is_the_same_in_gtf_and_gff3(attach):
    gtf = lines([(101, 130)], GTF) + lines([(201, 203)], GTF, kind="stop_codon")
    assert attach(gtf)[0].introns == attach(gff3([(101, 130), (201, 203)]))[0].introns == (30,)


@pytest.mark.parametrize("gap", [-1, 0, 1, 2])
def test_parts_that_nearly_touch_are_frameshifts(attach, gap):
    row, outcome = attach(gff3([(101, 110), (111 + gap, 124 + gap), (301, 309)]))
    assert row.introns == (24,) and "frameshift" in outcome.reason


def test_among_isoforms_the_one_that_fits_is_taken_and_never_a_guess(attach):
    assert attach(gff3([(101, 160)], "T0") + gff3(), "G1")[0].introns == (10, 24)
    row, outcome = attach(gff3([(101, 133)], "T0") + gff3(), "G1")
    assert row.introns is None and "several transcripts" in outcome.reason


@pytest.mark.parametrize(
    ("text", "status", "detail"),
    [
        (gff3(name="other"), "unmatched", ""),
        (gff3(FORWARD[:2]), "mismatched", "codes for 7"),
        (gff3(FORWARD[:2]) + gff3(FORWARD[2:], sequence="chr2"), "mismatched", "several sequences"),
        (lines(FORWARD, "Parent=T1;exception=trans-splicing"), "mismatched", "trans-spliced"),
        (genbank("join(101..110,X1.1:201..214,301..309)"), "mismatched", "another record"),
        (genbank("join(201..214,101..110,301..309)"), "mismatched", "out of order"),
        (
            genbank("101..133", '                     /translation="MGGGGGGGGG"\n'),
            "mismatched",
            "T1",
        ),
    ],
    ids=range(7),
)
def test_what_does_not_fit_stays_unknown_with_a_reason(attach, text, status, detail):
    row, outcome = attach(text)
    assert row.introns is None and outcome.status == status and detail in outcome.detail


def test_rows_are_matched_within_their_species(tmp_path):
    (tmp_path / "a").write_text(gff3())
    (tmp_path / "b").write_text(gff3([(101, 133)]))
    rows = [
        Row("one|T1", PROTEIN),
        Row("T1", PROTEIN, species="two"),
        Row("x|T1", PROTEIN, species="three"),
    ]
    result = annotate(
        [Family.from_rows("f", rows)],
        [Annotation(tmp_path / "a", "one"), Annotation(tmp_path / "b", "two")],
    )
    assert [row.introns for row in result.families[0].rows] == [(10, 24), (), None]


def test_a_broken_line_is_named(attach):
    with pytest.raises(InputError, match="genes, line 6: the CDS line is broken"):
        attach(gff3().replace("\t214\t", "\t2l4\t"))


@pytest.mark.filterwarnings("ignore::Bio.BiopythonParserWarning")
def test_mutated_files_give_a_result_or_our_own_error(attach):
    rng, read = random.Random(0), 0
    for text in [*DIALECTS.values()] * 60:
        with suppress(InputError):
            row, _ = attach(mutated(rng, text.encode()))
            read += 1
            assert all(0 < offset <= 30 for offset in row.introns or ())
    assert read > 200


SETS = [
    ("braker_arabidopsis", "augustus.hints.gtf", "genome.fa.gz", "augustus.hints.aa"),
    ("ensembl_yeast", "ensembl.gtf.gz", "genome.fa.gz", "pep.fa.gz"),
    ("refseq_human", "annotation.gff", "genome.fa.gz", "transcripts_prot.fa"),
    *(
        ("tair_wormbase_flybase", f"{s}.gff.gz", f"{s}.fa.gz", None)
        for s in ("A.thaliana", "C.elegans", "D.melanogaster")
    ),
]


@pytest.mark.parametrize(("folder", "genes", "genome", "proteins"), SETS)
def test_offsets_cut_the_spliced_cds_at_its_junctions(data, folder, genes, genome, proteins):
    """Walks the genome by offsets and intron lengths alone, and must spell the protein."""
    folder = data / "annotation" / folder
    source = Annotation(folder / genes, genome=folder / genome)
    result = (
        annotate(load(folder / proteins).project.families, [source])
        if proteins
        else extract_proteins([source])
    )
    assert result.count("matched") == len(result.outcomes) > 2
    with gzip.open(folder / genome, "rt") as text:
        chromosomes = {record.id: record.seq.upper() for record in SeqIO.parse(text, "fasta")}
    models = {
        model.name: model
        for model in read_models(source._replace(genome=None), lambda _: True, no_progress)
    }
    ends = []
    for row, outcome in zip(result.families[0].rows, result.outcomes, strict=True):
        if "frameshift" in outcome.reason:
            continue
        model = models[outcome.detail.partition(" in ")[0]]
        chromosome, (start, stop) = chromosomes[model.sequence_name], model.parts[0]
        span = 3 * row.residue_count + sum(row.intron_lengths or ()) + model.phase
        gene = (
            chromosome[start : start + span]
            if model.strand > 0
            else chromosome[stop - span : stop].reverse_complement()
        )
        gene = str(gene)[model.phase :]
        for offset, length in zip(row.introns, row.intron_lengths or (), strict=True):
            ends.append(gene[offset : offset + 2] + gene[offset + length - 2 : offset + length])
            gene = gene[:offset] + gene[offset + length :]
        code = 3 if model.sequence_name == "Mito" else 1
        assert str(Seq(gene).translate(code))[1:] == row.residues.decode()[1:], row.name
    assert ends.count("GTAG") > 0.7 * len(ends) > 0


def introns_by_name(result):
    return {row.name: row.introns for row in result.families[0].rows if row.introns is not None}


@pytest.mark.parametrize(
    ("folder", "proteins", "files", "least"),
    [
        ("refseq_human", "transcripts_prot.fa", ("annotation.gff", "annotation.gtf"), 3),
        ("ensembl_yeast", "pep.fa.gz", ("ncbi_genbank.gff3.gz", "ensembl.gtf.gz"), 1600),
    ],
)
def test_gff3_and_gtf_of_the_same_genes_agree(data, folder, proteins, files, least):
    folder = data / "annotation" / folder
    families = load(folder / proteins).project.families
    first, second = (
        introns_by_name(annotate(families, [Annotation(folder / name)])) for name in files
    )
    assert len(first) >= least and first.items() <= second.items()


def test_genbank_and_embl_of_the_same_genes_agree(data):
    first, second = (
        extract_proteins([Annotation(data / "genbank" / f"c1215.{kind}")]).families[0]
        for kind in ("genbank", "embl")
    )
    assert any(row.introns for row in first.rows)
    assert [(r.text, r.introns) for r in first.rows] == [(r.text, r.introns) for r in second.rows]


def test_every_public_annotation_can_be_read(data):
    paths = [
        *(data / "annotation").rglob("*.g[ft]f*"),
        *(p for p in (data / "genbank").rglob("*") if p.is_file()),
    ]
    assert len(paths) > 70
    for path in paths:
        assert read_models(Annotation(path), lambda _: True, no_progress), path


def test_files_of_one_name_are_paired_by_folder_and_never_served_by_another_species(tmp_path):
    """Every file calls its gene T1, as each run of AUGUSTUS does."""
    stretched = [FORWARD[0], *((a + 50, b + 50) for a, b in FORWARD[1:])]
    genes = {
        "1/mouse": gff3(),
        "2/mouse": gff3(stretched),
        "1/rat": gff3(),
        "2/rat": gff3(name="X"),
    }
    for name, text in genes.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.cgp.gff").write_text(text)
        (tmp_path / f"{name}.faa").write_bytes(b">T1\n" + PROTEIN)
    (tmp_path / "tree.nwk").write_text("(mouse,rat);")
    loaded = load(tmp_path)
    result = annotate(loaded.project.families, list(map(Annotation, loaded.annotations)))
    assert {f.name: (f.rows[0].species, f.rows[0].intron_lengths) for f in result.families} == {
        "1/mouse": ("mouse", (90, 86)),
        "2/mouse": ("mouse", (140, 86)),
        "1/rat": ("rat", (90, 86)),
        "2/rat": ("rat", None),
    }
    assert result.outcomes[0].detail.endswith("in mouse.cgp.gff")


def test_lengths_stay_unknown_if_the_genes_that_fit_disagree_on_them(tmp_path):
    stretched = [FORWARD[0], *((a + 50, b + 50) for a, b in FORWARD[1:])]
    (tmp_path / "a.gff").write_text(gff3())
    (tmp_path / "b.gff").write_text(gff3(stretched))
    sources = list(map(Annotation, tmp_path.iterdir()))
    (row,) = annotate([Family.from_rows("f", [Row("T1", PROTEIN)])], sources).families[0].rows
    assert row.introns == (10, 24) and row.intron_lengths is None
