from dataclasses import replace

from intronview import core
from intronview.core.data import edits
from intronview.core.exports.methods import methods


def small(example):
    return replace(example, families=example.families[:3])


def test_scores_that_aligned_nothing_are_not_given(example):
    tried = small(example).with_settings(core.Settings(core.Scoring(2000)))
    assert tried.log == ("Set intron match to 2000",)
    assert "2000" not in methods(tried, None) and "taken as given" in methods(tried, None)


def test_what_a_script_did_is_told_however_it_put_the_project_together(example, tmp_path):
    project = small(example)
    families = core.refine_families(project.families[:2], core.Scoring(500, gap_open=280))
    families.append(core.realign_row(project.families[2], "Scer", core.Scoring(700)))
    assert all(new is not old for new, old in zip(families, project.families, strict=True))
    core.save_project(core.Project("by hand", families), tmp_path / "p.intronview")
    for made in (project.with_families(families), core.load(tmp_path / "p.intronview").project):
        text = methods(made, None)
        assert (
            "changed 2 families (in 1/60 bit: intron match 500, mismatch 20, gap open 280" in text
        )
        assert "rows of 1 family were realigned (in 1/60 bit: intron match 700" in text
        assert "taken as given" not in text
    assert project.with_families(families).log == (
        "2 families: Refine (intron match 500, mismatch 20, gap open 280)",
        "simulated03: Realign Scer (intron match 700, mismatch 20)",
    )


def test_gaps_moved_by_hand_are_not_called_given(example):
    project = small(example)
    text = methods(project.with_family(edits.insert_gaps(project.families[0], [0], 3)), None)
    assert "edited by hand in 1 family" in text and "taken as given" not in text


def test_a_name_that_looks_like_scores_is_no_realignment(example):
    project = small(example)
    named = edits.set_species(project.families[0], [0], "(intron match 1, mismatch 2)")
    assert "taken as given" in methods(project.with_family(named), None)


def test_the_comparison_of_rules_and_the_ranges_are_told(example):
    project = example.with_settings(core.Settings(fit=core.FitOptions("dollo")))
    plain = core.fit_project(project)
    assert "repeated" not in methods(project, plain) and "Ranges" not in methods(project, plain)
    checked = core.add_sensitivity(project, core.compare_rules(project, plain))
    told = methods(project, checked)
    assert "sites chosen by flanks" in told
    assert f"extremes of {len(checked.sensitivity.fits)} fits" in told
