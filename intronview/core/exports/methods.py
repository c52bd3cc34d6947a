"""What was done, as a paragraph for a manuscript."""

from collections.abc import Iterator

from intronview import __version__
from intronview.core.base.phrases import counted
from intronview.core.data.error_rates import describe_rates
from intronview.core.data.settings import BLOCKS, BOTH
from intronview.core.data.steps import Step, counted_families
from intronview.core.data.steps.aligning import BY_PROGRAM
from intronview.core.data.steps.editing import BY_HAND
from intronview.core.exports.tables import correction_sheet
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import family_totals, sum_totals

PAPER = "Csűrös, Holey and Rogozin (2007), In search of lost introns, Bioinformatics 23: i87–i96"


def methods(project: Project, history: History | None) -> str:
    sentences = [f"Introns were analysed with intronview {__version__}, after {PAPER}."]
    if project.simulated:
        sentences.append("The data were simulated.")
    if project.families:
        sentences += [*_alignments(project), *_kept_sites(project)]
    if history is not None:
        sentences += [*_fit(history), *_robustness(history)]
    return " ".join(sentences)


def _alignments(project: Project) -> Iterator[str]:
    """The scores come from the log: those now in the settings may have aligned nothing."""
    families = [family for family in project.families if family.in_analysis]
    yield f"The data were protein alignments of {counted_families(len(families))}."
    steps: dict[type[Step], list[Step]] = {}
    touched: dict[type[Step], set[str]] = {}
    for family in families:
        for step in family.steps:
            steps.setdefault(type(step), []).append(step)
            touched.setdefault(type(step), set()).add(family.name)
    for kind, done in steps.items():
        if sentence := kind.methods_sentence(done, len(touched[kind])):
            yield sentence
    if by_hand := {name for kind in BY_HAND for name in touched.get(kind, ())}:
        yield f"Gaps were edited by hand in {counted_families(len(by_hand))}."
    elif steps.keys().isdisjoint(BY_PROGRAM):
        yield "Their gaps were taken as given."
    if any(correction_sheet(project).rows):
        yield "Some annotated intron positions were corrected by hand."
    if project.log:
        yield "Each edit is listed in the accompanying report."


def _kept_sites(project: Project) -> Iterator[str]:
    settings, families = project.settings, [f for f in project.families if f.in_analysis]
    totals = sum_totals([family_totals(family, settings) for family in families])
    sites = f"{totals.kept_sites:,} of {counted(totals.sites, 'intron site')}"
    if settings.evidence == BLOCKS:
        columns = counted(totals.block_columns, "column")
        yield f"Conserved blocks ({_block_terms(project)}) covered {columns}, and held {sites}."
        return
    yield (
        "A protein counted as having or lacking an intron only where it aligned without a gap "
        f"over {counted(settings.flank, 'column')} on each side of the site, with a mean score of "
        f"at least {settings.flank_score}/60 bit ({settings.scoring.matrix.name}) against the "
        "other proteins on each side; elsewhere it counted as missing data."
    )
    condition = ""
    if settings.evidence == BOTH:
        condition = f" and they lay in conserved blocks ({_block_terms(project)})"
    elif forced := sum(bool(family.masks) for family in families):
        condition = f" (adjusted by hand in {counted_families(forced)})"
    positions = sum(find_evidence(family, settings).positions for family in families)
    yield (
        f"Positions were kept if more than half of the proteins met this rule{condition}, which "
        f"left {counted(positions, 'position')} and {sites}."
    )


def _block_terms(project: Project) -> str:
    settings, share = project.settings, project.settings.max_gap_share
    terms = [
        settings.scoring.matrix.name,
        f"gap extension {settings.scoring.gap_extend}",
        f"α = {settings.alpha}",
        f"gaps in at most {share:.0%} of rows" if share else "no gaps",
    ]
    families = [family for family in project.families if family.in_analysis]
    if own := sum(bool(f.masks) or (f.alpha, f.max_gap_share) != (None, None) for f in families):
        terms.append(f"adjusted by hand in {counted_families(own)}")
    return ", ".join(terms)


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
        if rates := [rate for rate in options.error_rates if rate.species in history.table.species]:
            yield (
                "The likelihood allowed for errors of the gene models at known rates (the "
                "probabilities of a false and of a missed intron at a site: "
                f"{describe_rates(rates)})."
            )
    if intervals := history.resampling:
        simulated = intervals.kind == "simulation"
        source = "simulated from the fit" if simulated else "of resampled families"
        yield (
            f"95% intervals are percentiles over {intervals.replicates:,} tables {source} "
            f"(seed {intervals.seed})."
        )


def _robustness(history: History) -> Iterator[str]:
    if comparison := history.comparison:
        branches = {entry.branch for entry in comparison.disagreements}
        yield (
            f"The fit was repeated with sites chosen by {comparison.other_rule}; gains or losses "
            "per nucleotide differed materially on "
            f"{counted(len(branches), 'branch', 'branches') if branches else 'no branch'}."
        )
    if history.sensitivity:
        yield (
            f"Ranges are the extremes of {len(history.sensitivity.fits)} fits that differed in "
            "how sites were chosen or in the number of classes of loss rates."
        )
