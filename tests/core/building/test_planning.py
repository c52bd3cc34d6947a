import json

import pytest

from intronview.core.base.errors import InputError
from intronview.core.building.planning import holds_genomes, plan_study, replanned
from intronview.core.building.species_names import match_names
from tests.support.genomes import TREE, genome, orthogroups, study_files, write

FLY, BEE = genome("fly"), genome("bee")
# As gene finders name things: nothing inside tells the two apart.
SAME = genome("fly", prefix="", sequence="chr1")
ENSEMBL_PROTEINS = "".join(f">p{n} pep [Source:HGNC Symbol;Acc:{n}]\nMKWVEF\n" for n in range(6))
CDS = "".join(f">t{n}\nATGAAATGGTAA\n" for n in range(6))


def genbank(organism, accession):
    return (
        f"LOCUS       {accession}    9 bp    DNA     linear   INV 01-JAN-2020\n"
        f"VERSION     {accession}.1\n"
        f"SOURCE      x\n  ORGANISM  {organism}\n            Eukaryota.\n"
        "FEATURES             Location/Qualifiers\n     CDS             1..9\n//\n"
    )


def owners(folder, plan):
    return {
        file.path.relative_to(folder).as_posix(): file.species if file.is_used else None
        for file in plan.files
    }


LAYOUTS = {
    "Ensembl": [
        ("Apis_mellifera.Amel_HAv3.1.58.gff3.gz", SAME.gff, "Apis_mellifera"),
        ("Apis_mellifera.Amel_HAv3.1.58.abinitio.gff3.gz", SAME.gff, None),
        ("Apis_mellifera.Amel_HAv3.1.dna.toplevel.fa.gz", SAME.dna, "Apis_mellifera"),
        ("Apis_mellifera.Amel_HAv3.1.dna_rm.toplevel.fa.gz", SAME.dna, None),
        ("Apis_cerana.ACSNU.58.gtf.gz", SAME.gff, "Apis_cerana"),
        ("Apis_cerana.ACSNU.pep.all.fa.gz", ENSEMBL_PROTEINS, "Apis_cerana"),
        ("Apis_cerana.ACSNU.cds.all.fa.gz", CDS, None),
    ],
    "Phytozome": [
        ("A/annotation/Athaliana_447_Araport11.gene.gff3.gz", SAME.gff, "Athaliana"),
        ("A/assembly/Athaliana_447_TAIR10.fa.gz", SAME.dna, "Athaliana"),
        ("Osativa_323_v7.0.gene_exons.gff3", SAME.gff, "Osativa"),
        ("Osativa_323_v7.0.protein_primaryTranscriptOnly.fa", SAME.proteins, "Osativa"),
    ],
    "NCBI Datasets": [
        ("data/GCF_000000001.1/genomic.gff", SAME.gff, "Apis mellifera"),
        ("data/GCF_000000001.1/genomic.gtf", SAME.gff, None),
        ("data/GCF_000000001.1/protein.faa", SAME.proteins, "Apis mellifera"),
        ("data/GCF_000000001.1/GCF_000000001.1_Amel_genomic.fna", SAME.dna, "Apis mellifera"),
        ("data/GCF_000000001.1/cds_from_genomic.fna", CDS, None),
        ("data/GCF_000000002.1/genomic.gff", SAME.gff, "GCF_000000002.1"),
        ("data/GCF_000000002.1/protein.faa", SAME.proteins, "GCF_000000002.1"),
        (
            "data/assembly_data_report.jsonl",
            json.dumps(
                {"accession": "GCF_000000001.1", "organism": {"organismName": "Apis mellifera"}}
            ),
            None,
        ),
    ],
    "a folder for each species": [
        ("fly/braker.gtf", SAME.gff, "fly"),
        ("fly/genome.fa", SAME.dna, "fly"),
        ("bee/braker.gtf", SAME.gff, "bee"),
        ("bee/flye_polished.fa", SAME.dna, "bee"),
    ],
    "one pipeline's name for every file": [
        ("fly/evm.gff3", SAME.gff, "fly"),
        ("fly/evm.pep", SAME.proteins, "fly"),
        ("bee/evm.gff3", SAME.gff, "bee"),
        ("bee/evm.pep", SAME.proteins, "bee"),
    ],
    "a file for each chromosome": [
        ("fly_chr1.gff", SAME.gff, "fly"),
        ("fly_chr2.gff", SAME.gff, "fly"),
        ("AB000001.gb", genbank("Apis mellifera", "AB000001"), "Apis mellifera"),
        ("AB000002.gb", genbank("Apis mellifera", "AB000002"), "Apis mellifera"),
        ("download.fa", ">x Apis mellifera chromosome 2\nACGTACGT\n", "Apis mellifera"),
    ],
    "shared ids alone": [
        ("fly.gff", FLY.gff, "fly"),
        ("bee.gff", BEE.gff, "bee"),
        ("first.txt", BEE.dna, "bee"),
        ("second.txt", FLY.proteins, "fly"),
    ],
    "never a guess between two": [
        ("fly.gff", SAME.gff, "fly"),
        ("bee.gff", SAME.gff, "bee"),
        ("unknown.fa", SAME.dna, None),
        ("unknown.faa", SAME.proteins, None),
    ],
    "a strain and its species": [
        ("yeast.gff", SAME.gff, "yeast"),
        ("yeast_W303.gff", SAME.gff, "yeast_W303"),
        ("yeast.fa", SAME.dna, "yeast"),
        ("yeast_W303_v2.fa", SAME.dna, "yeast_W303"),
    ],
    "species are called as the tips are": [
        ("Homo_sapiens.gff", SAME.gff, "Hsap"),
        ("Mus_musculus.gff", SAME.gff, "Mmus"),
        ("Mmus.fa", SAME.dna, "Mmus"),
        ("tree.txt", "(Hsap,Mmus);", ""),
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_files_find_their_species(tmp_path, layout):
    write(tmp_path, {name: text for name, text, _ in LAYOUTS[layout]})
    expected = {name: species for name, _, species in LAYOUTS[layout]}
    assert owners(tmp_path, plan_study(tmp_path)) == expected


def test_a_name_that_fits_two_species_or_two_names_for_one_match_nothing(tmp_path):
    names = ["Drosophila_simulans", "Drosophila_sechellia", "Apis_mellifera"]
    plan = plan_study(write(tmp_path, {f"{name}.gff": SAME.gff for name in names}))
    assert match_names(["Drosophila", "Dsim", "Amel", "apiMel"], plan) == {"Dsim": names[0]}
    assert match_names(["Amel"], plan.with_match("Amel", "")) == {}


def test_what_the_user_gave_goes_before_what_lies_in_the_folder(tmp_path):
    folder = write(tmp_path / "in", study_files() | {"other.nwk": TREE})
    assert plan_study(folder).used("tree") == []
    write(tmp_path, {"mine.tsv": orthogroups()})
    given = [folder, ("wasp", folder / "ant.gff3")]
    plan = plan_study(given, tmp_path / "mine.tsv", folder / "other.nwk")
    assert [file.path.name for kind in ("groups", "tree") for file in plan.used(kind)] == [
        "mine.tsv",
        "other.nwk",
    ]
    assert [file.path.name for file in plan.used("genome", "wasp")] == ["ant.fa.gz"]


def test_corrections_outlast_the_adding_of_files(tmp_path):
    folder = write(tmp_path / "in", study_files())
    plan = plan_study(folder).with_species(folder / "ant.gff3", "").with_match("x", "bee")
    more = write(tmp_path / "more", {"wasp.gff": SAME.gff})
    new = replanned(plan, [folder, more], lambda *_: None)
    assert new.used("annotation", "ant") == [] and "wasp" in new.species
    assert new.matches == {"x": "bee"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda folder: plan_study(folder / "absent"), "no such file"),
        (lambda folder: plan_study([3]), "a path cannot be 3"),
        (lambda folder: plan_study(folder, folder / "tree.nwk"), "no ortholog groups"),
        (lambda folder: plan_study(folder).with_species("x.gff", "a"), "none of the plan's"),
    ],
)
def test_slips_get_a_message(tmp_path, call, message):
    with pytest.raises(InputError, match=message):
        call(write(tmp_path, study_files()))


def test_genomes_are_told_from_families_that_have_annotations_beside_them(tmp_path):
    assert holds_genomes([write(tmp_path, study_files())])
    assert not holds_genomes([tmp_path / "fly.gff3", tmp_path / "bee.gff3"])
    assert not holds_genomes([write(tmp_path, {"OG1.fa": ">a\nMK-W\n>b\nM-LW\n"})])


def test_a_tree_that_is_named_goes_before_that_in_the_folder(tmp_path):
    folder, own = write(tmp_path / "in", study_files()), write(tmp_path, {"t": TREE}) / "t"
    assert [file.path for file in plan_study([folder, own]).used("tree")] == [own]
