import json
from dataclasses import replace

import pytest
from pytest import approx

from intronview.core import FitOptions, Project, Settings, fit_project, load, save_project
from intronview.core.exports.bundle import export_files
from intronview.core.exports.tables import history_json
from intronview.core.history.verdicts import describe_sensitivity
from intronview.core.project import robustness
from intronview.core.project.robustness import add_sensitivity, compare_rules
from tests.support.histories import clean_study, with_false_introns


@pytest.fixture(scope="module")
def spoilt():
    return with_false_introns(clean_study(20, 6, 1), "sp3")


def compared(project):
    return compare_rules(project, fit_project(project))


def test_the_oomycetes_warn(oomycetes):
    found = {entry[:2]: entry[2:] for entry in compared(oomycetes).disagreements}
    assert found["phin", "gains"] == approx((177, 4.6), abs=0.05)
    assert not {"phpa", "pyul", "Ps"} & {branch for branch, _ in found}


# With seeds 3 and 4, the two fits share the changes out quite differently among some branches.
@pytest.mark.parametrize("case", [(10, 0, 3), (10, 0, 4), (3, 0, 5), (40, 5, 6), (15, 9, 7)])
def test_clean_simulated_data_do_not_warn(case):
    history = compared(clean_study(*case))
    assert history.comparison is not None and history.disagreements == ()


@pytest.mark.parametrize("rule", ["blocks", "flanks", "both"])
def test_false_introns_are_found_under_any_rule(spoilt, rule):
    (entry,) = compared(spoilt.with_settings(Settings(evidence=rule))).disagreements
    assert entry[:2] == ("sp3", "gains")
    assert (entry.value > entry.other_value) == (rule == "blocks")


def test_a_shorter_table_alone_is_no_disagreement():
    project = clean_study(40, 5, 2)
    history = compared(project.with_settings(Settings(flank=60)))
    assert history.comparison.other_length < history.comparison.length / 2
    assert history.disagreements == ()


def test_there_is_no_comparison_without_a_second_table(spoilt):
    assert compared(Project(table=spoilt.intron_table(), tree=spoilt.tree)).comparison is None
    assert compared(spoilt.with_settings(Settings(flank_score=900))).comparison is None


def test_every_export_of_a_history_warns(spoilt):
    files = export_files(spoilt, fit_project(spoilt), ["nodes", "figures", "trees", "report"])
    for name in ("report.html", "history.json", "tree.svg", "lineages.svg", "ancestors.svg"):
        assert b"Blocks and flanks disagree: sp3 gains" in files[name](), name
    assert files["nodes.tsv"]().count(b"the rules disagree on its gains") == 1
    assert files["history.nwk"]().count(b"gains_by_other_rule") == 1
    (entry,) = json.loads(files["history.json"]())["rule_comparison"]["disagreements"]
    assert entry["value"] == fit_project(spoilt).node("sp3").gains


def test_a_saved_comparison_does_not_outlive_the_other_rules_settings(spoilt, tmp_path):
    save_project(spoilt, tmp_path / "p.intronview", compared(spoilt))
    saved = load(tmp_path / "p.intronview").history
    assert saved.disagreements
    assert fit_project(spoilt.with_settings(Settings(flank=1)), known=saved).comparison is None


def test_ranges_are_those_of_the_fits_made_one_by_one(spoilt, monkeypatch):
    grid = robustness.SITE_GRID[::7]  # One of each rule.
    monkeypatch.setattr(robustness, "SITE_GRID", grid)
    fits = [
        fit_project(spoilt.with_settings(Settings(fit=FitOptions(loss_classes=classes), **sites)))
        for sites in grid
        for classes in (1, 2)
    ]
    history = add_sensitivity(spoilt, fits[0])
    assert len(history.sensitivity.fits) == 4
    for index, entry in enumerate(history_json(history)["nodes"]):
        ranges, nodes = entry["sensitivity"], [fit.nodes[index] for fit in fits]
        if entry["gains"] is None:
            assert ranges["gains"] is ranges["verdict"] is None and ranges["introns"]
            continue
        for key, density in (("introns", "density"), ("gains", "gain_density")):
            counts = [getattr(node, key) for node in nodes]
            densities = [fit.density(count) for fit, count in zip(fits, counts, strict=True)]
            assert ranges[key] == (min(counts), max(counts))
            assert ranges[density] == approx((min(densities), max(densities)))
        nets = [node.gains - node.losses for node in nodes]
        verdict = "net gain" if min(nets) > 0.5 else "net loss" if max(nets) < -0.5 else None
        assert ranges["verdict"] == (verdict if all(n.changes_determined for n in nodes) else None)
    assert any(node.verdict for node in history.sensitivity.nodes)
    files = export_files(spoilt, history, ["nodes", "report"])
    assert b"Ranges over 4 fits" in files["report.html"]()
    assert len(files["sensitivity.tsv"]().splitlines()) == len(history.tree) + 1


def test_a_bare_table_varies_only_in_its_classes(spoilt):
    project = Project(table=replace(spoilt.intron_table(), coding_length=None), tree=spoilt.tree)
    history = add_sensitivity(project, fit_project(project))
    assert describe_sensitivity(history).endswith(
        "table with 1 loss class and with 2 loss classes."
    )
    nodes = history.sensitivity.nodes
    assert nodes[-1].introns and nodes[-1].density is None
