"""The quality of the gene models, as files and as a section of the report."""

from functools import cache
from html import escape

from intronview.core.base.atomic_write import Files
from intronview.core.curation.doubts import RULE
from intronview.core.curation.quality import assess_quality
from intronview.core.figures.quality import quality_figure
from intronview.core.figures.svg import to_svg
from intronview.core.project.project import Project


def quality_files(project: Project) -> Files:
    if not _has_alignments(project):
        return {}
    quality = cache(lambda: assess_quality(project))
    return {
        "quality.tsv": lambda: quality().sheet().tsv(),
        "quality.svg": lambda: to_svg(quality_figure(quality())).encode(),
    }


def quality_section(project: Project) -> str:
    """HTML; empty for a project without alignments."""
    if not _has_alignments(project):
        return ""
    quality = assess_quality(project)
    parts = [
        "<h2>Quality of the gene models</h2>",
        to_svg(quality_figure(quality, explained=False)),
    ]
    parts += [f'<p class="caution">{escape(each.describe())}</p>' for each in quality.doubtful]
    terms = (
        "An intron is lone if no other species of its family has it, and unsupported if its row "
        "has a gap or aligns badly on either side of it."
    )
    return "\n".join([*parts, f"<p>{terms} {escape(RULE)}</p>"])


def _has_alignments(project: Project) -> bool:
    return any(family.in_analysis for family in project.families)
