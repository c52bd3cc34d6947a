"""`review` with its filters and bulk actions, and `quality`."""

from dataclasses import replace

import pytest

from intronview.core.curation.suspects import find_suspects
from intronview.core.project.loading import load
from intronview.core.project.project_file import save_project


@pytest.fixture
def study(example, tmp_path):
    project = replace(example, families=example.families[:5])
    save_project(project, tmp_path / "study.intronview")
    return project


def test_review_is_by_priority_unless_asked_for_the_effect(run, study):
    plain = run("review study.intronview --json").json["suspects"]
    assert [s["priority"] for s in plain] == [s.priority for s in find_suspects(study.families)]
    ranked = run("review study.intronview --by-effect --kept-only --json").json["suspects"]
    effects = [entry["effect"] for entry in ranked]
    assert effects == sorted(effects, reverse=True) and all(entry["kept"] for entry in ranked)
    top = ranked[0]
    narrowed = run(f"review study.intronview --species {top['species']} --branch {top['branch']}")
    assert top["family"] in narrowed.out and "Effect" in narrowed.out


def test_an_action_is_previewed_and_saved_only_on_request(run, study, tmp_path):
    line = "review study.intronview --kept-only --action unknown"
    assert "This is a preview" in run(line).out and len(list(tmp_path.iterdir())) == 1
    result = run(f"{line} -o marked.intronview --json").json
    saved = load(tmp_path / "marked.intronview").project
    assert saved.log[-1].endswith(f"Mark {result['done']} suspects as unknown (at kept sites)")
    assert saved.intron_table().site_count == result["sites_after"] < result["sites_before"]
    assert result["branches"][0]["gains_after"] != result["branches"][0]["gains_before"]


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("-o x.intronview", 2, "--action"),
        ("--action dismiss -o folder", 2, ".intronview"),
        ("--action dismiss -o study.intronview", 1, "study.intronview"),
        ("--species nobody", 1, "no species called nobody"),
        ("--branch nowhere", 1, "no node called nowhere"),
    ],
)
def test_wrong_requests_are_refused(run, study, flags, status, words):
    outcome = run(f"review study.intronview {flags}")
    assert outcome.status == status and words in outcome.err


def test_quality_counts_the_cases_that_review_lists(run, study):
    species = run("quality study.intronview --json").json["species"]
    assert [each["name"] for each in species] == list(study.species)
    assert all(each["doubtful"] is False for each in species)
    for kind, key in (("unsupported", "lone_unsupported"), ("short", "short")):
        listed = run(f"review study.intronview --kind {kind} --json").json["total"]
        assert sum(each[key] for each in species) == listed
    assert "A species is doubtful if" in run("quality study.intronview").out
