"""The queue's ranking and filters, and acting on many entries at once."""

from dataclasses import replace

import numpy as np
import pytest

from intronview.core.align.realign import realign_row
from intronview.core.align.scoring import score_family
from intronview.core.base.errors import InputError
from intronview.core.curation import effects, queue
from intronview.core.curation.bulk import act_on_suspects, preview_action
from intronview.core.curation.findings import Finding
from intronview.core.curation.queue import QueueFilter, build_queue, review_queue
from intronview.core.curation.suspects import find_suspects
from intronview.core.data.edits import exclude_rows, set_note, set_species
from intronview.core.data.intron_table import PRESENT
from intronview.core.data.settings import FitOptions, Scoring, Settings
from intronview.core.data.unknown_marks import mark_unknown
from intronview.core.formats import newick
from intronview.core.history.posteriors import posteriors
from intronview.core.project.fitting import fit_project
from intronview.core.project.project import Project
from intronview.core.sites.carriers import carriers
from tests.support.families import family_of

PROTEIN = "MKWVHCFYDEWHYFWGPLRNQISTWCHFYMKDWYHC"
TREE = newick.parse("((a,b)ab,(c,d)cd,e);")[0]
DOLLO = Settings(fit=FitOptions("dollo"))


def with_lengths(family, row, *lengths):
    return family.with_rows({row: replace(family.rows[row], intron_lengths=lengths)})


def study(*families, tree=TREE):
    named = [replace(family, name=f"f{number}") for number, family in enumerate(families)]
    return Project("study", named, tree, settings=DOLLO)


def shifted():
    return family_of((PROTEIN, [38]), *[(PROTEIN, [37])] * 4)


def short_and_shared():
    return with_lengths(family_of(*[(PROTEIN, [37])] * 5), 0, 4)


def outside_the_blocks():
    tailed = (PROTEIN + "GGGG", [37, 3 * len(PROTEIN) + 4])
    return with_lengths(family_of(*[(PROTEIN, [37])] * 4, tailed), 4, 80, 4)


@pytest.fixture(scope="module")
def small(example):
    project = replace(example, families=example.families[:8])
    return project, fit_project(project)


@pytest.mark.parametrize("tree", [TREE, None])
def test_what_changes_the_history_comes_before_what_is_merely_suspect(tree):
    project = study(short_and_shared(), outside_the_blocks(), shifted(), tree=tree)
    found = [(e.suspect.family, e.effect, e.kept) for e in review_queue(project)]
    # The shift takes away a gain and a loss, both on the branch to a.
    assert found == [("f2", 2, True), ("f0", 0, True), ("f1", 0, False)]
    assert [s.family for s in find_suspects(project.families)] == ["f0", "f1", "f2"]
    ranked = find_suspects(project.families, by_effect=True, tree=tree, settings=DOLLO)
    assert [suspect.family for suspect in ranked] == ["f2", "f0", "f1"]


@pytest.mark.parametrize(
    ("only", "families"),
    [
        ({"kept_only": True}, ["f2", "f0"]),
        ({"species": "e"}, ["f1"]),
        ({"branch": "a"}, ["f2"]),
        ({"branch": "cd"}, []),
        ({"kind": "short"}, ["f0", "f1"]),
        ({"kind": "unsupported"}, ["f1"]),
        ({"kind": "short", "species": "a"}, ["f0"]),
        ({"family": "f1"}, ["f1"]),
        ({"tier": "sure"}, []),
    ],
)
def test_filters(only, families):
    project = study(short_and_shared(), outside_the_blocks(), shifted())
    assert [e.suspect.family for e in review_queue(project, QueueFilter(**only))] == families


@pytest.mark.parametrize("field", ["species", "branch", "kind", "family", "tier"])
def test_a_filter_with_a_wrong_name_is_refused(field):
    with pytest.raises(InputError, match="nonsense"):
        review_queue(study(shifted()), QueueFilter(**{field: "nonsense"}))


def test_a_short_intron_is_mended_by_unknown_and_invents_no_loss():
    project = study(short_and_shared())
    preview = preview_action(project, review_queue(project), "accept")
    after = preview.outcome.project
    assert after.intron_table().symbols.tobytes() == b"?1111"
    assert after.families[0].rows[0].introns == (37,)
    assert not any(node.losses for node in preview.after.nodes) and not review_queue(after)


def test_a_row_marked_at_a_site_is_not_moved_there():
    assert not find_suspects([mark_unknown(shifted(), "a", 37)])


@pytest.mark.parametrize("evidence", ["blocks", "flanks"])
def test_the_effect_is_that_of_really_marking_the_entry(small, evidence, monkeypatch):
    monkeypatch.setattr(effects, "_CELLS_AT_ONCE", 100)
    project = replace(small[0], settings=Settings(evidence=evidence))
    poor = project.families[1]
    garbled = poor.rows[0].text.translate(bytes.maketrans(b"ACDEFHIKLMNQRSTVWY", b"G" * 18))
    project = project.with_family(poor.with_rows({0: replace(poor.rows[0], text=garbled)}))
    history = small[1]

    def events(state, name):
        table = replace(state, families=(state.family(name),)).intron_table()
        table = table.of_species(history.table.species)
        found = posteriors(replace(history, table=table))
        both = np.array([found.gained, found.lost])
        return {site: both[..., column] for column, (_, site) in enumerate(table.origins)}

    entries = [e for e in build_queue(project, history) if e.suspect.kind in ("misfit", "short")]
    assert {entry.suspect.kind for entry in entries} == {"misfit", "short"}
    for entry in entries:
        marked = act_on_suspects(project, [entry], "unknown").project
        old, new = (events(state, entry.suspect.family) for state in (project, marked))
        change = sum(np.abs(old[site] - new.get(site, 0)).sum() for site in old)
        assert entry.effect == pytest.approx(change, abs=0.051)


def test_trials_on_cells_agree_with_realigning_the_family(example):
    tried = 0
    for whole in example.families[:6]:
        family = exclude_rows(whole, [0])
        for suspect in find_suspects([family]):
            if suspect.kind == "joinable":
                index, (columns, reward, _) = family.row_index(suspect.row), suspect.fix
                after = realign_row(family, index, Scoring(intron_match=reward), columns)
                old, new = (score_family(f, Scoring(0, 0)).rows[index] for f in (family, after))
                price = f"{(old - new) / (len(family.rows) - 2) / 60:.1f} bits"
                assert (price if old > new else "rises") in suspect.reason
                assert len(carriers(after)[after.rows[index].site_of(suspect.offset)]) > 1
                tried += 1
    assert tried >= 4


def test_an_edit_recomputes_only_its_family(small, monkeypatch):
    project, history = small
    build_queue(project, history)
    seen = []
    for module, name in ((queue, "check_rows"), (effects, "build_table")):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, real=real: seen.append(a[0]) or real(*a))
    edited = set_note(project.families[0], "looked at")
    build_queue(project.with_family(edited), history)
    assert seen == [edited, [edited]]


@pytest.mark.parametrize("action", ["dismiss", "unknown"])
def test_a_bulk_action_is_one_step_and_empties_its_filter(small, action):
    project, history = small
    only = QueueFilter(kind="unsupported")
    entries = review_queue(project, only, history)
    outcome = act_on_suspects(project, entries, action, only.describe())
    assert (outcome.step.suspects, outcome.skipped) == (len(entries), 0) and len(entries) > 9
    assert len(outcome.project.log) == 1 and "(unsupported)" in outcome.project.log[0]
    left = {(e.suspect.family, e.suspect.key) for e in build_queue(outcome.project, history)}
    assert left.isdisjoint((e.suspect.family, e.suspect.key) for e in entries)
    assert (outcome.project.intron_table() == project.intron_table()) == (action == "dismiss")
    again = act_on_suspects(outcome.project, entries, action)
    assert again.project is outcome.project and again.skipped == len(entries)


def test_accepting_all_joins_sites_and_skips_what_has_no_fix(small):
    project, history = small
    entries = build_queue(project, history)
    outcome = act_on_suspects(project, entries, "accept")
    assert outcome.skipped >= sum(entry.suspect.fix is None for entry in entries) > 0
    assert outcome.step.suspects + outcome.skipped == len(entries)
    # Those that cost more than a gap are not applied unseen.
    left = [s.reason.split() for s in find_suspects(outcome.project.families) if s.fix]
    assert left and all(float(words[words.index("bits") - 1]) >= 5 for words in left)
    for old, new in zip(project.families, outcome.project.families, strict=True):
        assert [row.residues for row in old.rows] == [row.residues for row in new.rows]


def test_a_fix_whose_partners_have_left_is_skipped():
    family = family_of((PROTEIN, [31]), *[(PROTEIN, [37])] * 2, *[(PROTEIN, [41])] * 3)
    project = study(family, tree=None)
    outcome = act_on_suspects(project, review_queue(project), "accept")
    assert [row.introns[0] for row in outcome.project.families[0].rows] == [31, *[41] * 5]
    assert outcome.skipped == 1


def test_the_preview_gives_each_branch_before_and_after():
    project = study(shifted())
    preview = preview_action(project, review_queue(project), "accept")
    assert preview.branches[0] == ("a", 1, 0, 1, 0) and not preview.branches[1].size
    assert (preview.sites_before, preview.sites_after) == (2, 1)


def test_a_preview_says_when_nothing_is_left_to_fit():
    project = study(with_lengths(family_of((PROTEIN, [37]), *[(PROTEIN, [])] * 4), 0, 4))
    preview = preview_action(project, review_queue(project), "unknown")
    assert preview.after is None and "Too little is left" in preview.describe()


def test_several_rows_of_a_species_cannot_be_marked_away():
    project = study(set_species(family_of(*[(PROTEIN, [37])] * 5), [0, 1], "a"))
    assert act_on_suspects(project, review_queue(project), "unknown").project is project


def test_findings_from_other_evidence_are_ranked_filtered_and_accepted():
    class NewRow:
        kind, tier = "replace", "sure"

        def apply(self, family, suspect, scoring):
            return family.with_rows({0: replace(family.rows[0], introns=(37,))})

    project = study(family_of((PROTEIN, []), *[(PROTEIN, [37])] * 4))
    family = project.families[0]
    found = Finding.of(family, family.rows[0], None, "repair", 90, "", ((37, PRESENT),), NewRow())
    (entry,) = build_queue(project, fit_project(project), more=[found])
    assert entry.branches == ("a",) and QueueFilter(tier="sure").select([entry])
    mended = act_on_suspects(project, [entry], "accept").project
    assert mended.intron_table().symbols.tobytes() == b"11111"
