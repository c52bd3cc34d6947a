"""What was done, as a paragraph for a manuscript."""

import re
from collections.abc import Iterator

from intronview import __version__
from intronview.core.base.phrases import counted
from intronview.core.data.settings import Scoring
from intronview.core.exports.tables import correction_sheet
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import family_totals, sum_totals

PAPER = "Csűrös, Holey and Rogozin (2007), In search of lost introns, Bioinformatics 23: i87–i96"

_SCORES_OF_A_STEP = re.compile(r"\((intron match \d+, mismatch \d+.*)\)$")


def methods(project: Project, history: History | None) -> str:
    sentences = [f"Introns were analysed with intronview {__version__}, after {PAPER}."]
    if project.simulated:
        sentences.append("The data were simulated.")
    if project.families:
        sentences += [*_alignments(project), _blocks(project)]
    if history is not None:
        sentences += _fit(history)
    return " ".join(sentences)


def _alignments(project: Project) -> Iterator[str]:
    """The scores come from the log: those now in the settings may have aligned nothing."""
    count = sum(family.in_analysis for family in project.families)
    subject = f"Protein alignments of {counted(count, 'family', 'families')}"
    found = filter(None, map(_SCORES_OF_A_STEP.search, project.log))
    if used := dict.fromkeys(match[1] for match in found):
        usual = Scoring()
        yield (
            f"{subject} were realigned, in whole or in part, with these scores in 1/60 bit: "
            f"{'; '.join(used)}. Unless stated, the matrix was {usual.matrix.name}, and gaps cost "
            f"{usual.gap_open} to open and {usual.gap_extend} to extend."
        )
    else:
        yield f"{subject} were not realigned automatically."
    if any(correction_sheet(project).rows):
        yield "Some annotated intron positions were corrected by hand."
    if project.log:
        yield "Each edit is listed in the accompanying report."


def _blocks(project: Project) -> str:
    settings, families = project.settings, [f for f in project.families if f.in_analysis]
    totals = sum_totals([family_totals(family, settings) for family in families])
    share = settings.max_gap_share
    terms = [
        settings.scoring.matrix.name,
        f"gap extension {settings.scoring.gap_extend}",
        f"α = {settings.alpha}",
        f"gaps in at most {share:.0%} of rows" if share else "no gaps",
    ]
    if own := sum(bool(f.masks) or f.alpha is not None for f in families):
        terms.append(f"adjusted by hand in {counted(own, 'family', 'families')}")
    return (
        f"Conserved blocks ({', '.join(terms)}) covered {counted(totals.block_columns, 'column')}, "
        f"and held {totals.kept_sites:,} of {counted(totals.sites, 'intron site')}."
    )


def _fit(history: History) -> Iterator[str]:
    options, tips = history.options, len(history.tree.tips)
    subject = f"Gains and losses at {counted(history.sites, 'site')} in {tips} species"
    if options.method == "dollo":
        yield f"{subject} were inferred by Dollo parsimony."
    else:
        per_site = options.correction == "per-site"
        seen = "the species observed at each site" if per_site else "all species"
        yield (
            f"{subject} were inferred by maximum likelihood, with a gain and a loss probability "
            f"for each branch, {counted(options.loss_classes, 'class', 'classes')} of loss rates "
            f"and {options.gain_classes} of gain rates, conditional on an intron in at least one "
            f"of {seen}. Counts are posterior expectations, and include unobserved sites."
        )
    if intervals := history.resampling:
        simulated = intervals.kind == "simulation"
        source = "simulated from the fit" if simulated else "of resampled families"
        yield (
            f"95% intervals are percentiles over {intervals.replicates:,} tables {source} "
            f"(seed {intervals.seed})."
        )
