import json
import re
from dataclasses import replace

import pytest

from intronview.core import Family, Project, Row, add_intervals, fit_project
from intronview.core.exports.bundle import export_files
from intronview.core.exports.tables import history_json
from intronview.core.formats import newick
from intronview.core.history.reuse import reused
from intronview.core.history.summary import describe_node, readable_nodes

PROTEIN = "MKWVCHYFDEW" * 12


def project_of(introns, tree):
    rows = [
        Row(f"{name}{index}", PROTEIN, offsets, species=name)
        for index, (name, offsets) in enumerate(introns)
    ]
    return Project(families=(Family.from_rows("f", rows),), tree=newick.parse(tree)[0])


@pytest.fixture(scope="module")
def nothing_shared():
    """No intron is on both sides of the root, so any number there may have been lost."""
    introns = {"o": (10, 40), "a": (70, 100, 130), "b": (70, 100, 160), "c": (70, 190)}
    project = project_of(introns.items(), "(o,((a,b),c));")
    return project, add_intervals(fit_project(project), 5)


def test_a_root_without_an_upper_limit_is_undetermined(nothing_shared):
    _, history = nothing_shared
    result = history_json(history)
    root = result["nodes"][0]
    assert root["introns_range"] is root["density_range"] is result["unobserved_sites"] is None
    assert readable_nodes(history)[1][0][1] == "undetermined"
    assert describe_node(history, 0) == "root · introns not determined"
    assert any("root are undetermined" in caution for caution in history.cautions)


def test_no_file_holds_more_introns_than_nucleotides(nothing_shared):
    project, history = nothing_shared
    files = export_files(project, history, ["nodes", "trees", "figures"])
    assert b"undetermined" in files["tree.svg"]()
    texts = [files[name]().decode() for name in ("nodes.tsv", "history.nex", "history.nwk")]
    texts.append(json.dumps(json.loads(files["history.json"]())["nodes"]))
    for name in ("tree.svg", "lineages.svg", "ancestors.svg"):
        picture = files[name]().decode().replace("1,000 coding", "").replace(",", "")
        texts += re.findall(r">([^<]+)</text>", picture)
    numbers = re.findall(r"\d+\.?\d*(?:e[-+]?\d+)?", " ".join(texts))
    assert 1 < max(map(float, numbers)) <= history.table.coding_length


def test_a_saved_impossible_range_is_not_shown_again(nothing_shared):
    _, history = nothing_shared
    root = replace(history.nodes[0], introns_range=(0, 5e6))
    saved = replace(history, nodes=(root, *history.nodes[1:]))
    assert reused(saved, history).nodes == history.nodes


def test_the_root_of_coronin_is_undetermined(coronin):
    tree = newick.parse("(Pf_a,((Sp,(En,Aec)),((Ce,(Dm,Ang)),(Br,(Xt,(Gg,Hs))))));")[0]
    history = fit_project(Project(families=(coronin,)).with_tree(tree))
    assert not history.nodes[0].has_introns and "paralogs" in history.notes[0]


def test_each_pruned_tip_gets_its_own_reason():
    introns = [("a", (10,)), ("b", (10, 40)), ("c", ()), ("two", (10,)), ("two", ()), ("u", None)]
    notes = fit_project(project_of(introns, "(a,b,(c,two),(u,gone));")).notes
    assert [note.split(". ")[0].rstrip(".") for note in notes] == [
        "Pruned from the tree, having no data: gone",
        "Pruned from the tree, having several genes (paralogs) in their families: two",
        "Pruned from the tree, their introns being unknown at every site: u",
    ]
