"""Where each action stands. A menu is groups of keys, with a separator between the groups."""

from collections.abc import Sequence

from intronview.core.figures.residues import SCHEMES
from intronview.gui.state.requests import Pane
from intronview.gui.toolkit.theme import THEMES

Groups = Sequence[Sequence[str]]

RECENT = "&Recent"
_COLOURS, _THEME = "&Colours of residues", "&Theme"

SUBMENUS: dict[str, Groups] = {
    _COLOURS: [[f"colours {scheme}" for scheme in SCHEMES]],
    _THEME: [[f"theme {theme}" for theme in THEMES]],
}
MENUS: dict[str, Groups] = {
    "&File": [
        ["new study"],
        ["open", "open folder", "open tree", "open domains", RECENT, "example"],
        ["save", "save as"],
        ["export", "picture"],
        ["quit"],
    ],
    "&Edit": [
        ["undo", "redo", "stop"],
        ["copy", "select all", "escape"],
        ["insert gap", "remove gap", "delete gap", "slide left", "slide right", "empty columns"],
        ["find", "find next", "find previous", "go to"],
    ],
    "R&ows": [
        ["rows up", "rows down"],
        ["sort by name", "sort by tree", "sort by gene tree", "sort by score"],
        ["rename row", "species"],
        ["name group", "open groups", "remove domains"],
        ["exclude rows", "exclude family"],
    ],
    "&Introns": [
        ["next intron", "previous intron"],
        ["intron left", "intron right"],
        ["intron earlier", "intron later", "add intron", "remove intron"],
        ["mark unknown", "mark known"],
    ],
    "&Align": [
        ["realign", "realign columns", "apply", "discard"],
        ["refine", "refine all", "tune"],
        ["force in", "force out", "unforce"],
    ],
    "&Build": [["annotate"], ["group", "align", "orthologs", "add species"]],
    "&Genes": [
        ["repair", "repair all", "accept sure", "restore gene"],
        ["donor up", "donor down", "acceptor up", "acceptor down"],
        ["junctions", "drop junctions", "locate"],
    ],
    "&Review": [
        ["next suspect", "previous suspect"],
        ["accept", "mark suspect", "dismiss", "exclude suspect", "restore suspects"],
        ["bulk", "quality"],
        ["reviewed", "note"],
    ],
    "&Tree": [
        ["model", "other rule", "intervals", "sensitivity", "compare introns", "match"],
        ["collapse", "expand"],
        ["name node", "root on branch", "root at node", "ladderise"],
    ],
    "Ge&ne tree": [
        ["open gene tree", "quick gene tree", "build gene tree"],
        ["root on rows", "root at midpoint"],
        ["split orthologs"],
        ["save gene tree", "remove gene tree"],
    ],
    "&View": [
        ["structures"],
        ["zoom in", "zoom out", "zoom to fit", "usual zoom"],
        ["next family", "previous family"],
        [_COLOURS, _THEME],
        [f"show {pane}" for pane in Pane],
        ["enlarge alignment", "enlarge history", "reset layout"],
    ],
    "&Help": [["help"], ["desktop", "about"]],
}

ICON_ONLY = ["zoom out", "zoom in", "zoom to fit", "enlarge alignment", "enlarge history"]
TOOLBAR: Groups = [
    ["open", "save"],
    ["undo", "redo"],
    ["realign", "refine", "refine all"],
    ["next suspect"],
    ["structures", "export"],
    ICON_ONLY,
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
    ["copy"],
    ["rename row", "species", "exclude rows"],
    ["mark unknown", "mark known"],
]
GENE_TREE_MENU: Groups = [
    ["root on rows", "root at midpoint", "sort by gene tree"],
    ["exclude rows", "split orthologs"],
    ["build gene tree", "save gene tree"],
]
STRUCTURE_MENU: Groups = [["name group", "rename row", "exclude rows"], ["picture"]]
NODE_MENU: Groups = [
    ["collapse", "expand"],
    ["name node", "root on branch", "root at node", "ladderise"],
    ["picture"],
]
