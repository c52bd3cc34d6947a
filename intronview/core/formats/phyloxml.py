"""phyloXML trees."""

import re
from xml.etree import ElementTree

from intronview.core.base.errors import InputError, Warn
from intronview.core.data.tree import Tree
from intronview.core.formats.newick import branch_length
from intronview.core.formats.support_values import as_shares, stated_support

_NAME_PATHS = (
    "name",
    "taxonomy/scientific_name",
    "taxonomy/code",
    "taxonomy/common_name",
    "sequence/name",
)


def sniff(data: bytes) -> bool:
    return re.search(rb"<(\w+:)?phyloxml\b", data[: 1 << 20]) is not None


def read(data: bytes, warn: Warn) -> Tree:
    # The text is UTF-8 by now, whatever its declaration says. Entities are never needed.
    start = re.search(rb"<(\w+:)?phyloxml\b", data)
    assert start is not None
    try:
        root = ElementTree.fromstring(
            b"\n" * data.count(b"\n", 0, start.start()) + data[start.start() :]
        )
    except ElementTree.ParseError as error:
        raise InputError(
            f"the XML is broken ({error})", "Check that the file is complete."
        ) from None
    trees = root.findall("{*}phylogeny/{*}clade")
    if not trees:
        raise InputError("there is no tree in it", "Give a file with a <phylogeny>.")
    if len(trees) > 1:
        warn(f"of its {len(trees)} trees, the first is used.")
    clades, children = trees[:1], []
    for clade in clades:  # The list grows as it is walked.
        below = clade.findall("{*}clade")
        children.append(range(len(clades), len(clades) + len(below)))
        clades += below
    lengths = [
        branch_length(c.get("branch_length") or c.findtext("{*}branch_length") or "")
        for c in clades
    ]
    supports = [
        stated_support((clade.findtext("{*}confidence") or "").strip()) if below else None
        for clade, below in zip(clades, children, strict=True)
    ]
    names = list(map(_name, clades))
    return Tree.from_children(0, children, names, lengths, as_shares(supports)).checked()


def _name(clade: ElementTree.Element) -> str:
    texts = (clade.findtext("{*}" + path.replace("/", "/{*}")) or "" for path in _NAME_PATHS)
    return next((" ".join(text.split()) for text in texts if text.strip()), "")
