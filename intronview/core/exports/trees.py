"""The tree with its estimates, for other programs."""

from dataclasses import replace

from intronview.core.formats import newick, nexus
from intronview.core.history.estimates import History, Interval


def annotated_newick(history: History) -> bytes:
    """The estimates go in NHX comments, which readers that do not know them skip."""
    comments = []
    for node in range(len(history.tree)):
        fields = []
        for key, value in _estimates(history, node).items():
            ends = (
                zip(("_low", "_high"), value, strict=True)
                if isinstance(value, tuple)
                else [("", value)]
            )
            fields += [f"{key}{end}={number:.6g}" for end, number in ends]
        comments.append(f"[&&NHX:{':'.join(fields)}]")
    return (newick.write(history.tree, after_lengths=comments) + "\n").encode()


def figtree_nexus(history: History) -> bytes:
    tree, comments = history.tree, []
    for node, name in enumerate(tree.names):
        label = name.translate(str.maketrans('[]"', "()'"))
        fields = [f'node="{label}"'] + [
            f"{key}={{{value[0]:.6g},{value[1]:.6g}}}"
            if isinstance(value, tuple)
            else f"{key}={value:.6g}"
            for key, value in _estimates(history, node).items()
        ]
        comments.append(f"[&{','.join(fields)}]")
    numbers = {tip: str(number) for number, tip in enumerate(tree.tips, 1)}
    numbered = replace(
        tree,
        names=tuple(numbers.get(node, "") for node in range(len(tree))),
        lengths=(None, *(1.0 if length is None else length for length in tree.lengths[1:])),
    )
    names = [nexus.quoted(name) for name in tree.tip_names]
    lines = [
        "#NEXUS",
        "begin taxa;",
        f"\tdimensions ntax={len(names)};",
        f"\ttaxlabels {' '.join(names)};",
        "end;",
        "begin trees;",
        "\ttranslate",
        ",\n".join(f"\t\t{number} {name}" for number, name in enumerate(names, 1)) + ";",
        f"\ttree history = [&R] {newick.write(numbered, after_names=comments)}",
        "end;\n",
    ]
    return "\n".join(lines).encode()


def _estimates(history: History, index: int) -> dict[str, float | Interval]:
    node = history.nodes[index]
    values = {
        "introns": node.introns,
        "introns_range": node.introns_range,
        "introns_ci": node.introns_ci,
        "density": history.density(node.introns),
        "gains": node.gains,
        "gains_ci": node.gains_ci,
        "losses": node.losses,
        "losses_ci": node.losses_ci,
        "undetermined": None if node.introns_determined and node.changes_determined else 1,
    }
    for entry in history.disagreements:
        if entry.branch == node.name:
            values[f"{entry.quantity}_by_other_rule"] = entry.other_value
    return {key: value for key, value in values.items() if value is not None}
