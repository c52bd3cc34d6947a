"""Which rows share a colour."""

import re
from collections.abc import Iterable
from itertools import product

from intronview.core.data.family import Family
from intronview.core.data.tree import Tree
from intronview.core.figures.palette import GROUP_HUES, Palette, mix
from intronview.core.figures.structure.style import StructureStyle

_Choice = tuple[float, tuple[int, ...]]
"""Some clades, after their worth."""


def grouping(family: Family, style: StructureStyle) -> str:
    return style.groups or ("named" if family.groups else "clades" if family.tree else "none")


def row_groups(family: Family, tree: Tree | None, style: StructureStyle) -> dict[str, str]:
    """The group of each row that has one."""
    kind = grouping(family, style)
    if kind == "named":
        return dict(family.groups)
    if kind == "species":
        return {row.name: row.species for row in family.rows if row.species}
    if kind == "none" or tree is None:
        return {}
    clades = enumerate(main_clades(tree, style.clades), 1)
    return {name: f"clade {number}" for number, node in clades for name in tree.leaves(node)}


def main_clades(tree: Tree, most: int) -> list[int]:
    """Disjoint clades that are large and stand apart: the best sum of tips × √(branch above)."""
    measured = any(tree.lengths)
    tips = [1] * len(tree)
    best: dict[int, dict[int, _Choice]] = {}
    for node in reversed(range(len(tree))):
        choices: dict[int, _Choice] = {0: (0.0, ())}
        for child in tree.children[node]:
            choices = _combined(choices, best.pop(child), most)
        if tree.children[node]:
            tips[node] = sum(tips[child] for child in tree.children[node])
        if node and tips[node] > 1:
            stem = max(tree.lengths[node] or 0, 0) if measured else 1
            own = tips[node] * stem**0.5, (node,)
            choices[1] = max(choices.get(1, own), own)
        best[node] = choices
    return sorted(best[0][max(best[0])][1])


def _combined(
    first: dict[int, _Choice], second: dict[int, _Choice], most: int
) -> dict[int, _Choice]:
    """Each has the best choice of so many clades."""
    found: dict[int, _Choice] = {}
    for (worth, nodes), (more, others) in product(first.values(), second.values()):
        if (count := len(nodes) + len(others)) <= most:
            both = worth + more, nodes + others
            found[count] = max(found.get(count, both), both)
    return found


def group_colours(groups: Iterable[str], palette: Palette) -> dict[str, str]:
    """In natural order. Past the last hue they come again, darker or paler."""

    def natural(name: str) -> list[str]:
        return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name)]

    colours = {}
    for number, name in enumerate(sorted(set(groups), key=natural)):
        turn, index = divmod(number, len(GROUP_HUES))
        hue = mix(GROUP_HUES[index], "#ffffff", 0.35 * palette.dark)
        colours[name] = mix(hue, (palette.ink, palette.paper)[turn % 2], 0.45 * bool(turn))
    return colours
