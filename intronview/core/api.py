"""The public Python API. Once released, a name stays, and keeps its meaning."""

from intronview.core.align.multiple.choose import align_family
from intronview.core.align.realign import realign_row, refine_families, refine_family
from intronview.core.align.scoring import score_family
from intronview.core.base.errors import InputError
from intronview.core.building.plan import StudyPlan
from intronview.core.building.planning import plan_study
from intronview.core.building.study import build_study
from intronview.core.building.survey import check_plan
from intronview.core.curation.bulk import act_on_suspects, preview_action
from intronview.core.curation.membership import add_rows, delete_rows, rename_family
from intronview.core.curation.quality import assess_quality
from intronview.core.curation.queue import Entry, QueueFilter, review_queue
from intronview.core.curation.repairs import repair_genes
from intronview.core.curation.score_grid import tune
from intronview.core.curation.suspects import find_suspects
from intronview.core.data.consensus import consensus
from intronview.core.data.error_rates import ErrorRate
from intronview.core.data.family import Family
from intronview.core.data.intron import Intron
from intronview.core.data.row import Row
from intronview.core.data.settings import FitOptions, Scoring, Settings
from intronview.core.data.substitution_matrix import load_matrix
from intronview.core.data.text_search import find_in_families
from intronview.core.data.unknown_marks import mark_unknown
from intronview.core.exports.records import node_records, site_records, suspect_records
from intronview.core.exports.study import export_project
from intronview.core.figures.drawing import draw_figure
from intronview.core.figures.page import PageSetup
from intronview.core.figures.structure.style import StructureStyle
from intronview.core.formats.biopython import (
    family_from_biopython,
    family_to_biopython,
    tree_from_biopython,
    tree_to_biopython,
)
from intronview.core.formats.error_rates import read_error_rates
from intronview.core.formats.writing import write_alignment
from intronview.core.genes.annotate import annotate, extract_proteins
from intronview.core.genes.annotation_file import Annotation
from intronview.core.genes.replacing.models import restore_gene
from intronview.core.history.bootstrap import add_intervals
from intronview.core.history.estimates import History
from intronview.core.history.fit import fit_history
from intronview.core.homology.add_species import add_species
from intronview.core.homology.group import group_proteomes
from intronview.core.homology.orthologs import one_row_per_species
from intronview.core.phylogeny.building import build_gene_tree
from intronview.core.phylogeny.rooting import root_gene_tree
from intronview.core.phylogeny.tip_matching import with_gene_tree
from intronview.core.project.domains import add_domains, add_groups
from intronview.core.project.events import list_events
from intronview.core.project.fates import compare_introns
from intronview.core.project.few_sites import suggest_settings
from intronview.core.project.fitting import fit_project
from intronview.core.project.gene_files import add_junctions, relink
from intronview.core.project.gene_history import fit_gene_tree
from intronview.core.project.gene_trees import duplications_in, split_into_orthologs
from intronview.core.project.loading import load, read_tree
from intronview.core.project.project import Project
from intronview.core.project.project_file import save_project
from intronview.core.project.robustness import add_sensitivity, compare_rules
from intronview.core.simulation.example import example_project
from intronview.core.simulation.showcase import example_with_genomes
from intronview.core.simulation.study import simulate
from intronview.core.sites.blocks import find_blocks
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import build_table

__all__ = [  # noqa: RUF022
    # Reading
    "load",
    "read_tree",
    "load_matrix",
    "example_project",
    "example_with_genomes",
    "family_from_biopython",
    "tree_from_biopython",
    "simulate",
    "read_error_rates",
    # The data
    "Project",
    "Family",
    "Row",
    "Intron",
    "InputError",
    # From genomes to families
    "annotate",
    "extract_proteins",
    "Annotation",
    "plan_study",
    "StudyPlan",
    "check_plan",
    "build_study",
    "group_proteomes",
    "add_species",
    "one_row_per_species",
    # Settings
    "Settings",
    "Scoring",
    "FitOptions",
    "ErrorRate",
    # Editing
    "add_rows",
    "delete_rows",
    "rename_family",
    "consensus",
    "find_in_families",
    # Aligning
    "score_family",
    "realign_row",
    "refine_family",
    "refine_families",
    "align_family",
    "tune",
    # Sites and suspects
    "find_blocks",
    "build_table",
    "find_suspects",
    "find_evidence",
    "suggest_settings",
    "mark_unknown",
    # Gains and losses
    "fit_project",
    "fit_history",
    "add_intervals",
    "History",
    "compare_rules",
    "add_sensitivity",
    "list_events",
    "compare_introns",
    # Curating
    "assess_quality",
    "review_queue",
    "QueueFilter",
    "Entry",
    "preview_action",
    "act_on_suspects",
    # Repairing gene models
    "repair_genes",
    "restore_gene",
    "add_junctions",
    "relink",
    # Gene trees
    "build_gene_tree",
    "with_gene_tree",
    "root_gene_tree",
    "fit_gene_tree",
    "duplications_in",
    "split_into_orthologs",
    # Figures
    "draw_figure",
    "PageSetup",
    "StructureStyle",
    "add_domains",
    "add_groups",
    # Tables for pandas
    "site_records",
    "node_records",
    "suspect_records",
    # Writing
    "save_project",
    "write_alignment",
    "family_to_biopython",
    "tree_to_biopython",
    "export_project",
]
