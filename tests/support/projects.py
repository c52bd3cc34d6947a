"""A small project that uses everything a project can hold."""

from dataclasses import replace

from intronview.core.data import edits
from intronview.core.data.domain import Domain
from intronview.core.data.gene import Gene
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.intron import REPAIRED, Locus
from intronview.core.data.original_gene import Amendment, Anchor, OriginalGene
from intronview.core.data.settings import FitOptions, Scoring, Settings
from intronview.core.data.substitution_matrix import load_matrix
from intronview.core.formats import newick
from intronview.core.project.database import FORMAT_VERSION
from intronview.core.project.project import Project
from tests.support.families import family_of


def full_project(version=FORMAT_VERSION):
    """As the sample file of this format version holds it."""
    return _first_format() if version == 1 else _second_format(_first_format())


def full_row(row):
    """With no field, of its own or of its first intron, left at its default."""
    first, *others = row.intron_records
    model = GeneModel(("p1",), ("t1",), ("g1",), "chr1", -1, ((200, 209), (100, 115)))
    first = first._replace(length=85, origin=REPAIRED, locus=Locus("chr1", 115, 200, -1))
    return row.with_introns(
        [first, *others],
        species="a",
        description="a kinase",
        unknown_offsets=(range(22, 24),),
        annotated_introns=tuple(intron.offset for intron in others),
        gene=Gene(model._replace(translation=b"MKWVHCFW"), "/a.gff3", "/a.fasta", "c0ffee"),
    )


def _second_format(project):
    family = project.families[0]
    row = full_row(family.rows[0])
    why, anchor = Amendment(("missed exon",), "sure", "It fits."), Anchor("b", 7, 0, 0, 3)
    original = OriginalGene(row.gene.model, "0ff", b"MKW", (4,), (range(2, 3),), (why,), (anchor,))
    family = replace(
        family.with_rows({0: replace(row, gene=row.gene._replace(original=original))}),
        tree=newick.parse("((a:0.1,b:0.2)95:0.1,c:0.3);")[0],
        domains=(Domain("b", 2, 6, "kinase", "Pfam"),),
        groups=(("a", "clade A"),),
    )
    project = project.with_family(edits.set_note(family, "another note"))
    project = replace(project, junctions=(("a", "/SJ.out.tab"), (None, "/hints.gff")))
    project = replace(project, hidden_rows=((family.name, "c"),))
    fit = replace(project.settings.fit, error_rates=[("a", 0.001, 0.02)])
    settings = replace(project.settings, alpha=360, flank=2, flank_score=10, fit=fit)
    return project.with_settings(settings)


def _first_format():
    family = family_of(
        ("MKW--VHCFW", [9, 13]),
        ("MKWAAVHCFW", [4, 19]),
        ("mkWAAVHCFW", [4]),
        "MKWAAVHCF-",
        name="é/1",
    )
    family = edits.correct_intron(edits.move_within_gap(family, 0, 9, -1), 1, 19, 20)
    family = edits.force_columns(edits.exclude_rows(family, [3]), range(3, 5), True)
    described = replace(family.rows[2], species="sp c", description="words", intron_lengths=(77,))
    marks = {"alpha": 100, "max_gap_share": 0.5, "reviewed": True, "note": "a note"}
    marked = replace(family.with_rows({2: described}), dismissed=frozenset(["lone:4 b"]), **marks)
    return Project(
        "sample",
        (marked, replace(family_of("MKW", "MK", name="raw"), aligned=False, excluded=True)),
        newick.parse("((a:0.1,b:0.2)ab,C);")[0],
        settings=Settings(
            Scoring(500, 30, 280, 9, load_matrix("BLOSUM62")),
            350,
            0.25,
            FitOptions(correction="global"),
        ),
        tip_species=(("C", "sp c"),),
        simulated=True,
        log=("an earlier edit",),
    )
