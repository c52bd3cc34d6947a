from pathlib import Path

import pytest

from intronview.core import save_project
from tests.support.histories import clean_study, with_false_introns

WARNING = "Blocks and flanks disagree: sp3 gains"


@pytest.fixture(scope="module")
def spoilt(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "spoilt.intronview"
    save_project(with_false_introns(clean_study(20, 6, 1), "sp3"), path)
    return path


@pytest.mark.parametrize(
    "line",
    [
        "fit",
        "fit --json",
        "analyse --no-refine -o out",
        "export --parts events -o out",
        "draw -o t.svg",
    ],
)
def test_every_command_that_fits_warns(run, spoilt, line):
    outcome = run(line, spoilt)
    assert outcome.status == 0 and WARNING in outcome.err and "--evidence flanks" in outcome.err
    assert (WARNING in outcome.out) == line.startswith(("fit", "analyse"))


def test_the_analysis_without_a_display_warns(run, spoilt, monkeypatch):
    monkeypatch.setattr("intronview.gui.preflight.display_problem", lambda: "No display.")
    assert WARNING in run("", spoilt).out


def test_events_are_exported_above_a_probability(run, spoilt):
    def chances(flags):
        assert run(f"export --parts events {flags} -o out", spoilt).status == 0
        header, *lines = (x.split("\t") for x in Path("out/events.tsv").read_text().splitlines())
        assert {"family", "site", "branch", "event"} < set(header)
        return [float(line[header.index("probability")]) for line in lines]

    assert 0.05 <= min(chances("")) < 0.5 < 0.9 <= min(chances("--min-probability 0.9"))


def test_fit_takes_error_rates_ranges_and_branches(run, spoilt):
    Path("rates.csv").write_text("species,false,missed\nsp3,0,10%\n")
    plain = run("fit --json", spoilt).json
    result = run("fit --json --error-rates rates.csv --branch sp3", spoilt).json
    assert result["error_rates"] == [{"species": "sp3", "false": 0, "missed": 0.1}]
    assert result["nodes"] != plain["nodes"] and "sensitivity" not in plain["nodes"][0]
    assert result["branches"][0]["gained"]["introns"] > 20
    out = run("fit --method dollo --sensitivity --branch sp3 --lineage", spoilt).out
    assert "Ranges over 8 fits" in out and "From the root to sp3" in out
    assert run("fit --branch nobody", spoilt).status == 1
    assert run("fit --error-rates missing.txt", spoilt).status == 1
