from intronview.core import Family, Project, Row
from intronview.core.data.edits import force_columns
from intronview.core.project.few_sites import suggest_settings, with_all_columns
from tests.support.gene_families import gappy_family, paralog_family


def test_a_few_gaps_are_allowed_for():
    project = Project("p", [gappy_family()])
    offer = suggest_settings(project.families)
    assert (offer.kept, offer.would_keep, offer.settings.max_gap_share) == (0, 6, 0.1)
    after = offer.applied_to(project)
    assert after.intron_table().site_count == 6
    assert suggest_settings(after.families, after.settings) is None


def test_unlike_proteins_take_all_columns():
    rows = [Row(letter, letter * 60, [10 + 9 * i, 100 + 9 * i]) for i, letter in enumerate("WDG")]
    project = Project("p", [Family.from_rows("f", rows)])
    offer = suggest_settings(project.families)
    assert offer.all_columns and "align badly" in offer.remedy
    assert offer.applied_to(project).intron_table().site_count == offer.would_keep == 6


def test_columns_that_were_forced_out_stay_out():
    family = with_all_columns(force_columns(paralog_family(), range(5, 9), False))
    assert family.masks == ((0, 5, True), (5, 9, False), (9, 200, True))
