"""Where each action stands. A menu is groups of keys, with a separator between the groups.

The menus and the toolbar follow the work: open the data, check them, mend them, export them.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from intronview.core.figures.residues import SCHEMES
from intronview.gui.state.requests import Pane
from intronview.gui.toolkit.theme import THEMES

Groups = Sequence[Sequence[str]]

RECENT = "&Recent"

SUBMENUS: dict[str, Groups] = {
    "Other &data": [
        ["junctions", "drop junctions"],
        ["open domains", "remove domains"],
        ["open groups"],
    ],
    "&Sort the rows": [["sort by name", "sort by tree", "sort by gene tree", "sort by score"]],
    "&Colours of residues": [[f"colours {scheme}" for scheme in SCHEMES]],
    "&Theme": [[f"theme {theme}" for theme in THEMES]],
    "Go to a pan&el": [[f"show {pane}" for pane in Pane]],
    "Ga&ps": [
        ["insert gap", "remove gap", "delete gap"],
        ["slide left", "slide right"],
        ["empty columns"],
    ],
    "&Introns": [
        ["intron left", "intron right"],
        ["intron earlier", "intron later", "add intron", "remove intron"],
    ],
    "Splice si&tes": [["donor up", "donor down"], ["acceptor up", "acceptor down"]],
    "Colum&ns": [["force in", "force out", "unforce"]],
    "S&pecies tree": [
        ["match"],
        ["collapse", "expand"],
        ["name node", "root on branch", "root at node", "ladderise"],
    ],
}
MENUS: dict[str, Groups] = {
    "&File": [
        ["open", "open folder", RECENT, "example"],
        ["new study", "group", "add species"],
        ["open tree", "annotate", "Other &data", "locate"],
        ["save", "save as"],
        ["quit"],
    ],
    "&Edit": [
        ["undo", "redo", "stop"],
        ["copy", "paste", "delete rows", "select all", "escape"],
        ["find", "find next", "find previous", "go to"],
        ["rename row", "species", "name group", "rename family"],
        ["rows up", "rows down", "&Sort the rows"],
    ],
    "&View": [
        ["structures", "consensus"],
        ["hide rows", "hide others", "show rows"],
        ["zoom in", "zoom out", "zoom to fit", "usual zoom"],
        ["next family", "previous family", "Go to a pan&el"],
        ["enlarge alignment", "enlarge history", "side panels", "reset layout"],
        ["&Colours of residues", "&Theme"],
    ],
    "&Check": [
        ["quality"],
        ["next suspect", "previous suspect"],
        ["accept", "mark suspect", "dismiss", "exclude suspect", "bulk", "restore suspects"],
        ["next intron", "previous intron"],
        ["reviewed", "note"],
    ],
    "&Mend": [
        ["realign", "realign columns", "refine", "refine all", "align", "tune"],
        ["repair", "repair all", "accept sure", "restore gene"],
        ["apply", "discard"],
        ["Ga&ps", "&Introns", "Splice si&tes", "Colum&ns"],
        ["mark unknown", "mark known", "exclude rows", "exclude family", "orthologs"],
    ],
    "&Trees": [
        ["model", "other rule", "intervals", "sensitivity", "compare introns", "S&pecies tree"],
        ["open gene tree", "quick gene tree", "build gene tree"],
        ["root on rows", "root at midpoint", "split orthologs", "remove gene tree"],
    ],
    "E&xport": [["export", "picture", "save gene tree"], ["open report"]],
    "&Help": [["help"], ["desktop", "about"]],
}

ICON_ONLY = [
    "undo",
    "redo",
    "zoom out",
    "zoom in",
    "zoom to fit",
    "enlarge alignment",
    "enlarge history",
]
TOOLBAR: Groups = [
    ["open", "save", "undo", "redo"],
    ["next suspect"],
    ["realign", "refine", "refine all", "repair"],
    ["export"],
    ["structures", "zoom out", "zoom in", "zoom to fit", "enlarge alignment", "enlarge history"],
]

CELL_MENU: Groups = [
    ["realign", "realign columns", "repair"],
    ["copy"],
    ["force in", "force out", "unforce"],
    ["add intron", "remove intron", "intron earlier", "intron later"],
    ["mark unknown", "mark known"],
]
NAME_MENU: Groups = [
    ["realign", "repair", "restore gene"],
    ["copy", "paste", "delete rows"],
    ["hide rows", "hide others", "show rows"],
    ["rename row", "species", "exclude rows"],
    ["mark unknown", "mark known"],
]
GENE_TREE_MENU: Groups = [
    ["root on rows", "root at midpoint", "sort by gene tree"],
    ["hide rows", "hide others", "exclude rows", "split orthologs"],
    ["build gene tree", "save gene tree"],
]
STRUCTURE_MENU: Groups = [["name group", "rename row", "exclude rows"], ["picture"]]
NODE_MENU: Groups = [
    ["collapse", "expand"],
    ["name node", "root on branch", "root at node", "ladderise"],
    ["picture"],
]


def keys_in(layout: Groups) -> Iterator[str]:
    """Of its actions, those in submenus too."""
    for key in chain.from_iterable(layout):
        if key in SUBMENUS:
            yield from keys_in(SUBMENUS[key])
        elif key != RECENT:
            yield key
