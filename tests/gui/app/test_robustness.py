import os
import random
import sys
from collections import Counter
from dataclasses import replace

import pytest

from intronview.core.data.domain import Domain
from intronview.core.project.fitting import fit_project
from intronview.core.project.project_file import open_project, save_project
from intronview.core.simulation.showcase import example_with_genomes
from intronview.core.sites.intron_sites import family_totals, sum_totals
from intronview.gui.app.crash_handler import CrashHandler
from tests.support.driver import wait_until
from tests.support.families import assert_sites_in_reach
from tests.support.random_actions import RandomUser

SEEDS = os.environ.get("INTRONVIEW_TEST_SEEDS", "0").split()
CHANGE_PROTEINS = {"AddRows", "DeleteRows", "GroupProteomes", "SplitIntoOrthologs"}
CHANGE_PROTEINS |= {"RepairGene", "RepairGenes", "RestoreGene", "ActOnSuspects"}


def proteins(project):
    return Counter(row.residues for family in project.families for row in family.rows)


def assert_step_is_sound(step):
    kinds = {type(entry.step).__name__ for entry in step.after.steps[len(step.before.steps) :]}
    assert kinds, "an edit is missing from the log"
    assert kinds & CHANGE_PROTEINS or proteins(step.after) == proteins(step.before), step.title
    for family in step.after.families:
        assert_sites_in_reach(family)
        names = {row.name for row in family.rows}
        assert len(names) == len(family.rows), step.title
        assert names >= {owner for owner, *_ in (*family.domains, *family.groups)}, step.title


def assert_view_is_in_step(ui):
    cursor, scene = ui.workspace.cursor, ui.workspace.scene_model.scene
    assert cursor.family is ui.project.family(cursor.family.name)
    assert len(ui.workspace.viewport.lines) == len(scene.family.rows) - len(cursor.hidden)
    assert cursor.row not in cursor.hidden
    assert all(row < len(cursor.family.rows) for row in cursor.selection.rows)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_actions_lose_nothing_and_leave_nothing_stale(empty, tmp_path, seed):
    """pytest-qt fails the test on any exception that reaches the event loop."""
    example, workspace = example_with_genomes(), empty.workspace
    first, *others = example.families[:3]
    domains = tuple(Domain(row.name, 20, 90, "simulated") for row in first.rows)
    empty.open(start := replace(example, families=(replace(first, domains=domains), *others)))
    document, user = workspace.document, RandomUser(empty, random.Random(seed))
    document.applied.connect(lambda: assert_step_is_sound(document.stack.steps[-1]))
    for _ in range(1200):
        user.act()
        assert_view_is_in_step(empty)
    workspace.prompts.close_all()
    empty.settle()
    workspace.analysis.choose_gene_method("")
    document.go_to(len(document.stack.steps) - 1)
    document.go_to(len(document.stack.steps))
    empty.settle()
    print("Never possible:", sorted(empty.window.menus.actions.keys() - user.done.keys()))

    project = empty.project
    fresh = replace(project, families=tuple(map(replace, project.families)))
    assert workspace.analysis.totals == sum_totals(
        [family_totals(f, fresh.settings) for f in fresh.families if f.in_analysis]
    )
    if workspace.analysis.history is not None:
        assert workspace.analysis.history.table == fit_project(fresh).table
    save_project(project, tmp_path / "saved.intronview")
    saved = open_project(tmp_path / "saved.intronview").project
    assert replace(saved, name=project.name, sources=project.sources) == project
    assert saved.steps == project.steps
    document.go_to(0)
    assert empty.project is start


def test_an_unexpected_exception_is_logged_and_the_work_can_be_saved(ui, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    reporter = CrashHandler(ui.window)
    reporter.install()
    ui.press("Ctrl+M")
    ui.workspace.jobs.start("faulty", lambda _: 1 / 0, print)
    wait_until(ui.dialog)
    assert (
        str(reporter.path) in ui.dialog().text()
        and "ZeroDivisionError" in reporter.path.read_text()
    )
    ui.answer("Save as…")
    ui.type_and_accept(tmp_path / "rescued.intronview")
    assert (tmp_path / "rescued.intronview").exists() and not ui.window.isWindowModified()
