"""One self-contained HTML page on the whole analysis."""

import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape

from intronview.core.base.phrases import counted
from intronview.core.base.sheet import Cell, Sheet
from intronview.core.data.error_rates import describe_rates
from intronview.core.data.settings import BLOCKS
from intronview.core.exports import repairs
from intronview.core.exports.events import joined
from intronview.core.exports.methods import methods
from intronview.core.exports.quality import quality_section
from intronview.core.exports.tables import correction_sheet
from intronview.core.figures.history import HISTORY_VIEWS, HistoryView, history_figure
from intronview.core.figures.svg import to_svg
from intronview.core.history.estimates import History
from intronview.core.history.summary import describe_fit, readable_nodes
from intronview.core.history.verdicts import (
    CRITERION,
    describe_sensitivity,
    readable_disagreements,
    readable_sensitivity,
    rule_names,
    rules_advice,
    rules_headline,
)
from intronview.core.project.events import GAIN, list_events
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import family_totals

_STYLE = """
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1d2329; background: #fff;
       max-width: 62em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; margin: .5em 0 1.5em }
th, td { padding: .15em .8em; border-bottom: 1px solid #e1e4e8; text-align: left }
td.number { text-align: right; font-variant-numeric: tabular-nums }
svg { max-width: 100%; height: auto; display: block; margin: 1em 0 }
.caution { color: #9a5b00 }
.warning { background: #fff4e0; border-left: 5px solid #c77700; padding: .3em 1em; margin: 1em 0 }
"""
_NUMBERS = re.compile(r"[\d,.]+(?:[ –(),.\d]|to)*")
_SURE = 0.95
_MOST_EVENTS = 500


def report(project: Project, history: History | None) -> bytes:
    title = escape(project.name or "Intron analysis")
    head = f'<meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style>'
    body = "\n".join(_sections(project, history))
    page = f'<html lang="en"><head>{head}</head>\n<body><h1>{title}</h1>\n{body}\n</body></html>'
    return f"<!DOCTYPE html>\n{page}\n".encode()


def _sections(project: Project, history: History | None) -> Iterator[str]:
    if project.simulated:
        yield '<p class="caution">These data are simulated.</p>'
    if history is not None:
        yield from _history(history)
    yield quality_section(project)
    if history is not None:
        yield from _events(project, history)
    if repairs.has_repairs(project):
        yield from _repairs(project, history)
    yield f"<h2>Methods</h2><p>{escape(methods(project, history))}</p>"
    yield "<h2>Parameters</h2>" + _table(_parameters(project))
    steps = "".join(f"<li>{escape(step)}</li>" for step in project.log)
    yield f"<h2>Edits</h2><ol>{steps}</ol>" if steps else "<h2>Edits</h2><p>None.</p>"
    if (corrections := correction_sheet(project)).rows:
        yield "<h2>Corrected introns</h2>" + _table(corrections)
    if project.families:
        yield "<h2>Families</h2>" + _table(_families(project))


def _history(history: History) -> Iterator[str]:
    comparison = history.comparison
    if comparison and comparison.disagreements:
        yield (
            f'<div class="warning"><p><strong>{escape(rules_headline(comparison))}</strong></p>'
            f"<p>{escape(rules_advice(comparison))} Listed are the cases where {CRITERION}.</p>"
            f"{_table(Sheet(*readable_disagreements(comparison)))}</div>"
        )
    yield f"<h2>History</h2><p>{escape(describe_fit(history))}</p>"
    if comparison and not comparison.disagreements:
        rule, other = rule_names(comparison)
        yield f"<p>Sites were chosen by {rule}, and {other} agree: in no case do {CRITERION}.</p>"
    for caution in (*history.cautions, *history.notes):
        yield f'<p class="caution">{escape(caution)}</p>'
    for kind in HISTORY_VIEWS:
        yield to_svg(
            history_figure(replace(history, sensitivity=None), HistoryView(kind, warns=False))
        )
    yield _table(Sheet(*readable_nodes(history)))
    if history.sensitivity:
        yield (
            f"<h2>Sensitivity to the settings</h2><p>{escape(describe_sensitivity(history))} The "
            "tables behind the fits differ in length, so compare densities rather than counts.</p>"
        )
        yield to_svg(history_figure(history, HistoryView(warns=False)))
        yield _table(Sheet(*readable_sensitivity(history)))


def _events(project: Project, history: History) -> Iterator[str]:
    events = list_events(project, history, _SURE) if history.table.origins else []
    if not events:
        return
    gains = sum(event.kind == GAIN for event in events)
    yield (
        f"<h2>Events</h2><p>{counted(gains, 'gain')} and "
        f"{counted(len(events) - gains, 'loss', 'losses')} have a probability of at least "
        f"{_SURE:.0%}. The export's part “events” lists the less sure ones too.</p>"
    )
    surest = sorted(events, key=lambda event: -event.probability)[:_MOST_EVENTS]
    rows: list[list[Cell]] = [
        [
            *(event.branch, event.kind, f"{event.probability:.2f}", event.family, event.column),
            *(event.phase, joined(row.row or row.species for row in event.rows[:1])),
            joined(row.residue for row in event.rows[:1]),
            event.length and round(event.length),
        ]
        for event in surest
    ]
    header = ["Branch to", "Event", "P", "Family", "Column", "Phase", "First row", "Residue", "nt"]
    title = "All of them" if len(surest) == len(events) else f"The {len(surest)} surest"
    yield f"<details><summary>{title}</summary>{_table(Sheet(header, rows))}</details>"


def _repairs(project: Project, history: History | None) -> Iterator[str]:
    yield "<h2>Repaired gene models</h2>" + _table(repairs.species_sheet(project))
    if history is not None and (before := repairs.history_before(project)):
        yield "<h3>The history before and after the repairs</h3>"
        yield "<p>With the genes as annotated, the tree is:</p>"
        yield to_svg(history_figure(before, HistoryView(warns=False)))
        yield _table(repairs.comparison_sheet(before, history))


def _parameters(project: Project) -> Sheet:
    settings = project.settings
    scoring = project.settings.scoring
    fit = project.settings.fit
    rows: list[list[Cell]] = [
        ["Matrix", scoring.matrix.name],
        ["Gap open", scoring.gap_open],
        ["Gap extend", scoring.gap_extend],
        ["Intron match", scoring.intron_match],
        ["Intron mismatch", scoring.intron_mismatch],
        ["Sites chosen by", settings.evidence],
        ["α", settings.alpha],
        ["Largest share of gaps in a block", f"{settings.max_gap_share:.0%}"],
        ["Flank, in columns", settings.flank],
        ["Flank score", settings.flank_score],
        ["Method", fit.method],
        ["Correction for unobserved sites", fit.correction],
        ["Classes of loss rates", fit.loss_classes],
        ["Classes of gain rates", fit.gain_classes],
        ["Rates of false/missed introns", describe_rates(fit.error_rates)],
    ]
    rows += [[f"Species of tip {tip}", name or "none"] for tip, name in project.tip_species]
    return Sheet(["Parameter", "Value"], [[name, str(value)] for name, value in rows])


def _families(project: Project) -> Sheet:
    rows: list[list[Cell]] = []
    for family in project.families:
        remarks = family.status
        if family.alpha is not None:
            remarks.append(f"α = {family.alpha}")
        if family.max_gap_share is not None:
            remarks.append(f"gaps in up to {family.max_gap_share:.0%}")
        remarks += [f"row {row.name} excluded" for row in family.rows if row.excluded]
        remarks += [
            f"columns {start + 1}–{stop} forced {'in' if include else 'out'}"
            for start, stop, include in family.masks
        ]
        if family.note:
            remarks.append(family.note)
        totals = family_totals(family, project.settings)
        rows.append([family.name, len(family.rows), family.width, *totals[1:], "; ".join(remarks)])
    kept = ("Blocks", "In blocks")
    if project.settings.evidence != BLOCKS:
        kept = ("Kept stretches", "Kept columns")
    header = ["Family", "Rows", "Columns", *kept, "Sites", "Kept", "Remarks"]
    return Sheet(header, rows)


def _table(sheet: Sheet) -> str:
    def cell(value: Cell) -> str:
        if isinstance(value, int | float):
            return f'<td class="number">{value:,}</td>'
        kind = ' class="number"' if _NUMBERS.fullmatch(value or "") else ""
        return f"<td{kind}>{escape(value or '')}</td>"

    header = "".join(f"<th>{escape(title)}</th>" for title in sheet.header)
    rows = "\n".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in sheet.rows)
    return f"<table><tr>{header}</tr>\n{rows}</table>"
