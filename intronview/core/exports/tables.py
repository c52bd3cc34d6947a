"""Results as tables. Columns and sites count from 1, as the user sees them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.sheet import Cell, Sheet
from intronview.core.data.coordinates import (
    column_of,
    phase_of,
)
from intronview.core.history.estimates import History
from intronview.core.history.posteriors import posteriors
from intronview.core.history.robustness import NodeSensitivity
from intronview.core.history.sharing import history_sharing
from intronview.core.history.verdicts import CRITERION, rules_warning
from intronview.core.project.project import Project
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import carriers


def history_json(history: History) -> dict[str, Any]:
    """What `intronview fit --json` prints."""
    tree, model = history.tree, history.model
    nodes: list[dict[str, Any]] = [
        {
            "name": node.name,
            "parent": tree.names[tree.parents[index]] if index else None,
            "leaves": tree.leaves(index),
            "introns": node.introns,
            "introns_range": node.introns_range,
            "introns_ci": node.introns_ci,
            "density": history.density(node.introns),
            "density_range": history.density_range(node.introns_range),
            "gains": node.gains,
            "gains_ci": node.gains_ci,
            "losses": node.losses,
            "losses_ci": node.losses_ci,
            "introns_determined": node.introns_determined,
            "changes_determined": node.changes_determined,
        }
        for index, node in enumerate(history.nodes)
    ]
    sensitivity = history.sensitivity
    for entry, ranges in zip(nodes, sensitivity.nodes if sensitivity else (), strict=False):
        entry["sensitivity"] = ranges._asdict()
    return {
        "method": history.options.method,
        "correction": history.options.correction,
        "log_likelihood": history.log_likelihood,
        "aic": history.aic,
        "plain_log_likelihood": history.plain_log_likelihood,
        "plain_aic": history.plain_aic,
        "sites": history.sites,
        "unobserved_sites": history.possible_unobserved_sites,
        "unobserved_bounded": history.unobserved_bounded,
        "unobserved_determined": history.unobserved_determined,
        "converged": history.converged,
        "starts_agree": history.starts_agree,
        "coding_length": history.table.coding_length,
        "loss_classes": model and _classes(model.loss_factors, model.loss_weights),
        "gain_classes": model and _classes(model.gain_factors, model.gain_weights),
        "intervals": history.resampling and vars(history.resampling),
        "error_rates": [rate._asdict() for rate in history.options.error_rates],
        "rule_comparison": _comparison(history),
        "sensitivity": sensitivity
        and {
            "fits": [fit._asdict() for fit in sensitivity.fits],
            "skipped": [fit._asdict() for fit in sensitivity.skipped],
        },
        "warnings": [
            *filter(None, [rules_warning(history.comparison)]),
            *history.cautions,
            *history.notes,
        ],
        "nodes": nodes,
    }


def _comparison(history: History) -> dict[str, Any] | None:
    if history.comparison is None:
        return None
    found = [entry._asdict() for entry in history.disagreements]
    return {**history.comparison._asdict(), "criterion": CRITERION, "disagreements": found}


def _classes(factors: Sequence[float], weights: Sequence[float]) -> list[dict[str, float]]:
    mean = float(np.dot(factors, weights))
    pairs = sorted(zip(factors, weights, strict=True))
    return [{"rate": factor / mean, "share": weight} for factor, weight in pairs]


def node_sheet(history: History) -> Sheet:
    header = ["node", "parent", "tips", "introns", "introns_min", "introns_max", "density"]
    header += ["gains", "losses"]
    header += [
        f"{what}_{end}" for what in ("introns", "gains", "losses") for end in ("low", "high")
    ]
    tree, rows = history.tree, []
    for index, node in enumerate(history.nodes):
        row: list[Cell] = [node.name, tree.names[tree.parents[index]] if index else None]
        row += [len(tree.leaves(index)), node.introns, *(node.introns_range or (None, None))]
        row += [history.density(node.introns), node.gains, node.losses]
        for interval in (node.introns_ci, node.gains_ci, node.losses_ci):
            row += interval or (None, None)
        rows.append([*row, history.doubts(index), *history.observed.get(index, (None, None))])
    return Sheet([*header, "note", "introns_seen", "sites_unknown"], rows)


def sensitivity_sheet(history: History) -> Sheet:
    assert history.sensitivity is not None
    header = [f"{what}_{end}" for what in NodeSensitivity._fields[:-1] for end in ("low", "high")]
    rows: list[list[Cell]] = [
        [name, *(end for span in node[:-1] for end in span or (None, None)), node.verdict]
        for name, node in zip(history.tree.names, history.sensitivity.nodes, strict=True)
    ]
    return Sheet(["node", *header, "verdict"], rows)


def rate_sheet(history: History) -> Sheet:
    """For each class of sites and each branch: probabilities, and the paper's time and rate."""
    header = ["node", "class", "class_share", "root_probability", "p_gain", "p_loss"]
    model, rows = history.model, []
    assert model is not None
    gains, losses = (part.tolist() for part in model.class_probabilities())
    for kind, share in enumerate(model.class_weights.tolist()):
        for index, node in enumerate(history.nodes):
            gain, loss = gains[kind][index], losses[kind][index]
            values: list[Cell] = [None] * 5
            if index == 0 and node.introns is not None:
                values[0] = model.root
            elif node.gains is not None:
                time = -float(np.log(max(1 - gain - loss, 1e-300)))
                values[1:] = gain, loss, time, gain / (gain + loss)
            rows.append([node.name, kind + 1, share, *values, history.doubts(index)])
    return Sheet([*header, "time", "gain_rate", "note"], rows)


def posterior_sheet(history: History) -> Sheet:
    """A line for each site. Undetermined quantities have no column."""
    found = posteriors(history)
    columns: dict[str, Array] = {}
    for index, node in enumerate(history.nodes):
        if node.introns is not None:
            columns[f"present:{node.name}"] = found.present[index]
        if node.gains is not None:
            columns[f"gained:{node.name}"] = found.gained[index]
            columns[f"lost:{node.name}"] = found.lost[index]
    values = np.array(list(columns.values())).T

    def rows() -> Iterator[list[Cell]]:
        for site, chances in enumerate(values):
            place: list[Cell] = [None] * 4
            if history.table.origins:
                family, position = history.table.origins[site]
                place = [family, column_of(position) + 1, phase_of(position), position]
            yield [site + 1, *place, *chances.astype(float).round(4).tolist()]

    return Sheet(["number", "family", "column", "phase", "site", *columns], rows())


def sharing_tsv(history: History) -> bytes:
    """Log-odds are in 1/60 bit: for an intron in both, in the first alone, and in neither.

    Thousands of species make millions of lines, so those of one species are formatted at once.
    """
    sharing = history_sharing(history)
    header = ["species", "other", "introns", "shared", "score_11", "score_10", "score_00"]
    names = [Sheet([name], ()).tsv().rstrip(b"\n") + b"\t" for name in sharing.species]
    layout = b"%d\t%d\t%.7g\t%.7g\t%.7g\n" * len(names)
    states = ((True, True), (True, False), (False, False))
    parts = [Sheet(header, ()).tsv()]
    for first, name in enumerate(names):
        scores = [sharing.log_odds_of(first, slice(None), *pair) for pair in states]
        numbers = np.column_stack([sharing.introns[first], sharing.shared[first], *scores])
        ends = (layout % tuple(numbers.ravel().tolist())).replace(b"nan", b"").splitlines(True)
        lines = [name + other + end for other, end in zip(names, ends, strict=True)]
        del lines[first]
        parts.append(b"".join(lines))
    return b"".join(parts)


def site_sheet(project: Project) -> Sheet:
    """Every site, kept or not, with the rows and offsets of its introns."""

    def rows() -> Iterator[list[Cell]]:
        for family in project.families:
            evidence = find_evidence(family, project.settings)
            for site, indices in carriers(family).items() if family.in_analysis else ():
                owners = [family.rows[index] for index in indices]
                offsets = [row.offset_at(site) for row in owners]
                left_out = [index for index in indices if not evidence.counts(index, site)]
                yield [
                    *(family.name, column_of(site) + 1, phase_of(site), site),
                    *("yes" if len(left_out) < len(indices) else "no", len(owners)),
                    ", ".join(row.taxon for row in owners),
                    ", ".join(f"{row.name}:{n}" for row, n in zip(owners, offsets, strict=True)),
                    len(indices) - len(left_out),
                    evidence.why_not(left_out[0], site) if left_out else None,
                ]

    header = ["family", "column", "phase", "site", "kept", "introns", "species", "offsets"]
    return Sheet([*header, "supported", "reason"], rows())


def correction_sheet(project: Project) -> Sheet:
    """The introns that the user added or removed. A shift is one of each."""
    rows: list[list[Cell]] = []
    for family in project.families:
        for row in () if family.excluded else family.included_rows:
            if row.annotated_introns is not None:
                before, after = set(row.annotated_introns), set(row.introns or ())
                rows += [
                    [family.name, row.name, offset, "added" if offset in after else "removed"]
                    for offset in sorted(before ^ after)
                ]
    return Sheet(["family", "row", "offset", "change"], rows)


def column_sheet(origins: Iterable[tuple[str, Array]]) -> Sheet:
    """From each family's new columns to its old ones, as stretches that correspond one to one."""
    rows: list[list[Cell]] = []
    for name, old in origins:
        edges = [0, *((np.diff(old) != 1).nonzero()[0] + 1).tolist(), len(old)]
        rows += [
            [name, start + 1, stop, old.item(start) + 1, old.item(stop - 1) + 1]
            for start, stop in pairwise(edges)
        ]
    return Sheet(["family", "new_first", "new_last", "old_first", "old_last"], rows)
