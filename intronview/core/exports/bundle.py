"""Which files an export consists of."""

import json
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from intronview.core.base.arrays import Array
from intronview.core.base.atomic_write import Files, file_stems
from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.phrases import listed
from intronview.core.base.sheet import Sheet
from intronview.core.data.family import Family
from intronview.core.exports import iqtree_jalview, tables, trees
from intronview.core.exports.cleaning import clean
from intronview.core.exports.events import event_sheet
from intronview.core.exports.quality import quality_files
from intronview.core.exports.repairs import has_repairs, repair_files
from intronview.core.exports.report import report
from intronview.core.figures.history import HISTORY_VIEWS, HistoryView, history_figure
from intronview.core.figures.svg import to_svg
from intronview.core.formats import malin
from intronview.core.formats.writing import (
    COMPANION_ENDING,
    FORMATS,
    needs_companion,
    write_alignment,
    write_companion,
)
from intronview.core.history.estimates import History
from intronview.core.project.events import LEAST_PROBABILITY, list_events
from intronview.core.project.project import Project
from intronview.core.project.robustness import compare_rules
from intronview.core.sites.blocks import find_blocks


class Part(NamedTuple):
    title: str
    needs_families: bool = False
    needs_history: bool = False


PARTS = {
    "alignments": Part("Whole alignments, without what you excluded", needs_families=True),
    "blocks": Part("Alignments cut to blocks, with a map of the columns", needs_families=True),
    "supermatrix": Part("All blocks joined, with partitions, for IQ-TREE", needs_families=True),
    "features": Part("Introns as features, for Jalview", needs_families=True),
    "repairs": Part("Repairs (TSV), and each annotation with them (GFF3)", needs_families=True),
    "table": Part("Intron table, for Malin"),
    "matrix": Part("Intron table as a binary matrix, for IQ-TREE"),
    "sites": Part("List of all sites (TSV)", needs_families=True),
    "quality": Part("Quality of each species' gene models (TSV, SVG)", needs_families=True),
    "nodes": Part("Tables of nodes, rates and pairs of species (TSV, JSON)", needs_history=True),
    "posteriors": Part("Posteriors of each site (TSV)", needs_history=True),
    "events": Part("Each probable gain and loss, with its genes (TSV)", needs_history=True),
    "trees": Part("Tree with its estimates, for FigTree (NEXUS, Newick)", needs_history=True),
    "figures": Part("Pictures of the tree, lineages and ancestors (SVG)", needs_history=True),
    "report": Part("Report (HTML)"),
}


def alignment_files(
    project: Project,
    kind: str = "fasta",
    blocks_only: bool = False,
    warn: Warn = ignore_warning,
    final: Callable[[Family], Family] = lambda family: family,
) -> Files:
    """One file for each family, without what the user has excluded.

    `final` gives a family its last gaps when its file's turn comes.
    """
    wanted = [family for family in project.families if not family.excluded]
    if not wanted:
        raise InputError("there are no alignments to write", "Open or include some.")
    usable = [f for f in wanted if not blocks_only or find_blocks(f, project.settings).ranges]
    if not usable:
        raise InputError("no family has any blocks", "Lower α, or allow gaps in blocks.")
    if left_out := sorted({f.name for f in wanted} - {f.name for f in usable}):
        warn(f"These have no blocks, and so no cut alignment: {listed(left_out)}.")
    origins: dict[str, Array] = {}

    def content(write: Callable[[Family], bytes], family: Family) -> bytes:
        cleaned, origins[family.name] = clean(final(family), project.settings, blocks_only)
        return write(cleaned)

    files: Files = {}
    for stem, family in zip(file_stems(f.name for f in usable), usable, strict=True):
        own_kind = kind if family.aligned else "fasta"
        files[stem + FORMATS[own_kind][1]] = partial(
            content, partial(write_alignment, kind=own_kind), family
        )
        if needs_companion(family, own_kind):
            files[stem + COMPANION_ENDING] = partial(content, write_companion, family)
    if any(name.endswith(COMPANION_ENDING) for name in files):
        warn(
            f"{FORMATS[kind][0]} cannot hold "
            f"{'these names' if kind == 'stockholm' else 'introns'}, so they are in the "
            f"{COMPANION_ENDING} file beside each alignment. intronview reads the two together."
        )
    if blocks_only or any(len(f.included_rows) < len(f.rows) and f.aligned for f in wanted):
        # It comes after the alignments, which fill in the origins.
        files["column_map.tsv"] = lambda: tables.column_sheet(origins.items()).tsv()
    if (corrections := tables.correction_sheet(project)).rows:
        files["corrected_introns.tsv"] = corrections.tsv
    return files


def export_files(
    project: Project,
    history: History | None,
    parts: Collection[str],
    kind: str = "fasta",
    warn: Warn = ignore_warning,
    only: Family | None = None,
    min_probability: float = LEAST_PROBABILITY,
) -> Files:
    """Some of the `PARTS`. Alignments, of all families or `only` one, get folders of their own.

    A history is compared with that of the other rule first, unless it has been.
    """
    files: Files = {}
    if history is not None and any(part == "report" or PARTS[part].needs_history for part in parts):
        history = compare_rules(project, history)
    chosen = project if only is None else replace(project, families=(only,))
    for folder in ("alignments", "blocks"):
        if folder in parts:
            inside = alignment_files(chosen, kind, folder == "blocks", warn)
            files |= {f"{folder}/{name}": make for name, make in inside.items()}
    if "supermatrix" in parts:
        files |= iqtree_jalview.supermatrix_files(project)
    if "features" in parts:
        families = [family for family in chosen.families if not family.excluded]
        for stem, family in zip(file_stems(f.name for f in families), families, strict=True):
            files[f"features/{stem}.features"] = partial(iqtree_jalview.jalview_features, family)
    if "repairs" in parts and has_repairs(project):
        files |= repair_files(project, warn=warn)
    if "matrix" in parts:
        files["intron_matrix.phy"] = lambda: iqtree_jalview.binary_matrix(
            project.intron_table(), project.settings.evidence
        )
    if "table" in parts:
        files["intron_table.txt"] = lambda: malin.write(project.intron_table())
    if "sites" in parts:
        files["sites.tsv"] = lambda: tables.site_sheet(project).tsv()
    if "quality" in parts:
        files |= quality_files(project)
    if "report" in parts:
        files["report.html"] = partial(report, project, history)
    if wanted := [part for part in parts if PARTS[part].needs_history]:
        if history is None:
            raise InputError(f"without a fit there are no {listed(wanted)}", "Give a tree.")
        files |= _history_files(history, wanted, project.simulated)
        if "events" in parts:
            events = partial(list_events, project, history, min_probability)
            files["events.tsv"] = lambda: event_sheet(events()).tsv()
    return files


def _history_files(history: History, parts: Collection[str], simulated: bool) -> Files:
    def sheet(make: Callable[[History], Sheet]) -> Callable[[], bytes]:
        return lambda: make(history).tsv()

    def picture(view: str) -> bytes:
        return to_svg(history_figure(history, HistoryView(view, simulated=simulated))).encode()

    files: Files = {}
    if "nodes" in parts:
        files["nodes.tsv"] = sheet(tables.node_sheet)
        files["history.json"] = lambda: json.dumps(tables.history_json(history), indent=1).encode()
        files["species_pairs.tsv"] = partial(tables.sharing_tsv, history)
        if history.model is not None:
            files["rates.tsv"] = sheet(tables.rate_sheet)
        if history.sensitivity is not None:
            files["sensitivity.tsv"] = sheet(tables.sensitivity_sheet)
    if "posteriors" in parts:
        files["posteriors.tsv"] = sheet(tables.posterior_sheet)
    if "trees" in parts:
        files["history.nex"] = partial(trees.figtree_nexus, history)
        files["history.nwk"] = partial(trees.annotated_newick, history)
    if "figures" in parts:
        files |= {f"{view}.svg": partial(picture, view) for view in HISTORY_VIEWS}
    return files
