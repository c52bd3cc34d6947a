"""When the comparison of blocks and flanks warns, and what the checks of a history cost."""

import time
from dataclasses import replace

from intronview.core import add_sensitivity, compare_rules, fit_project, list_events, load
from tests.benchmarks.common import OOMYCETES
from tests.support.histories import clean_study

FIRST_SEED = 101
"""The criterion was set with seeds below 10."""
SIZES = (
    # Families, tips (0 for the example's 18), studies.
    *((5, 0, 15), (15, 0, 15), (40, 0, 15), (200, 0, 3), (20, 5, 15)),
    *((100, 4, 8), (40, 9, 15), (30, 30, 8), (500, 8, 3), (1000, 6, 3)),
)


def disagreements(project):
    return compare_rules(project, fit_project(project)).disagreements


def timed(title, work):
    start = time.process_time()
    result = work()
    print(f"{title}: {time.process_time() - start:.1f} s of CPU")
    return result


def run(folder):
    project = load(*OOMYCETES).project
    history = timed("Oomycetes, table and fit", lambda: fit_project(project))
    timed("Comparison of the rules", lambda: compare_rules(project, history))
    events = timed("Events", lambda: list_events(project, history))
    timed("Ranges over settings", lambda: add_sensitivity(project, history))
    print(f"{len(events):,} events")
    for count in (50, 100, 400, len(project.families)):
        found = disagreements(replace(project, families=project.families[:count]))
        print(f"First {count:,} families: {len(found)} disagreements")
    warned = [
        bool(disagreements(clean_study(families, tips, FIRST_SEED + study)))
        for families, tips, studies in SIZES
        for study in range(studies)
    ]
    print(f"Clean simulated studies that warn: {sum(warned)} of {len(warned)}")
