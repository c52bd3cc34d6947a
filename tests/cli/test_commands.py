import json
import os
import signal
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from intronview.core.base.errors import InputError
from intronview.gui import preflight

FAMILY = (
    ">a /organism=x {i 13 i}\nMKWA--AWHC\n>b /organism=y {i 13 i}\nMKWAAAAWHC\n>c\nMKWAAAAWHC\n"
)


@pytest.fixture
def family(run):
    Path("og.fasta").write_text(FAMILY)


def test_info_score_and_blocks_give_the_promised_keys(run, family):
    (info,) = run("info og.fasta --json").json["families"]
    assert (info["name"], info["columns"]) == ("og", 10)
    keys = ("name", "species", "residues", "introns")
    rows = [[row[key] for key in keys] for row in info["rows"]]
    assert rows == [["a", "x", 8, [13]], ["b", "y", 10, [13]], ["c", None, 10, None]]
    (scores,) = run("score og.fasta --json --intron-mismatch 50").json["families"]
    assert (
        scores["score"]
        == scores["protein_score"] - 100
        == sum(row["score"] for row in scores["rows"]) / 2
    )
    assert scores["sites"] == 2
    assert run("blocks og.fasta --json").json["families"][0]["blocks"] == [[1, 4], [7, 10]]
    assert run("blocks og.fasta --json --max-gap-share 0.4").json["families"][0]["blocks"] == [
        [1, 10]
    ]


@pytest.mark.parametrize(
    "command", ["info", "score", "blocks", "fit", "review --top 3", "tune --sample 1 --matches 300"]
)
def test_tables_for_people_go_to_standard_output(run, command):
    status, out, err = run(f"{command} --example")
    assert (status, err) == (0, "") and len(out.splitlines()) > 3


def test_realign_writes_a_family_and_never_its_input(run, family):
    assert run("realign og.fasta -o out --row x --json").json["sites_after"] == 1
    assert Path("out/og.fasta").read_text() == FAMILY.replace("A--A", "AA--")
    assert "never overwritten" in run("realign og.fasta -o .").err
    assert "no row called z" in run("realign og.fasta -o out --row z").err
    assert Path("og.fasta").read_text() == FAMILY


def test_a_fit_is_the_same_from_alignments_a_table_or_a_project(run):
    assert run("simulate -o sim --families 8").status == run("sites sim -o table").status == 0
    run("export sim -o all.intronview --bootstrap 3")
    fits = [
        run(f"fit {source} --json").json
        for source in ("sim", "table --tree sim/tree.nwk", "all.intronview")
    ]
    for key in ("log_likelihood", "sites", "unobserved_sites"):
        assert fits[0][key] == fits[1][key] == fits[2][key]
    assert fits[0]["nodes"] == fits[1]["nodes"] and fits[2]["nodes"][1]["introns_ci"]
    assert fits[0]["nodes"][0].keys() >= {
        "name",
        "leaves",
        "introns",
        "introns_range",
        "introns_ci",
        "density",
        "gains",
        "losses",
    }
    assert run("fit sim --method dollo --json").json["log_likelihood"] is None


def test_a_simulated_table_comes_with_its_truth(run):
    run("simulate -o sim --tips 12 --sites 50000 --seed 4")
    truth, fit = json.loads(Path("sim/truth.json").read_text()), run("fit sim --json").json
    assert fit["nodes"][0]["introns"] is fit["nodes"][1]["gains"] is None
    assert [n["introns"] for n in fit["nodes"][1:]] == pytest.approx(
        [n["introns"] for n in truth["nodes"][1:]], rel=0.05
    )


def test_analyse_writes_every_result(run):
    files = run("analyse --example -o out --json").json["files"]
    assert {"report.html", "tree.svg", "nodes.tsv", "intron_table.txt", "blocks"} <= {
        p.name for p in Path("out").iterdir()
    }
    assert all(Path(name).stat().st_size for name in files)
    assert "simulated" in Path("out/report.html").read_text()


@pytest.mark.parametrize(
    "what",
    [
        "",
        "--view lineages --species Hsap Scer",
        "--family simulated02 --columns 11-90",
        "--view structures",
    ],
)
def test_draw_needs_no_screen(run, what, qapp):
    assert run(f"draw --example -o picture.png {what}").status == 0
    assert len(set(QImage("picture.png").constBits().cast("I"))) > 50


def test_too_large_a_png_is_refused_before_it_is_made(run, qapp):
    Path("big.fa").write_text("".join(f">r{n}\nMKW\n" for n in range(1500)))
    assert "too large for PNG" in run("draw big.fa -o big.png").err and not Path("big.png").exists()


def test_annotate_align_and_orthologs_follow_one_another(run):
    Path("og.fa").write_text(">x_t1\nMKWVHCFYDE\n>x_t2\nMGGPHCFGG\n>y_t1\nMKWHCFYDE\n")
    Path("x.gff").write_text(
        "c\t.\tCDS\t1\t10\t.\t+\t0\tParent=x_t1\nc\t.\tCDS\t51\t73\t.\t+\t0\tParent=x_t1\n"
    )
    report = run("annotate og.fa --annotation x=x.gff -o tagged --json").json
    assert (report["matched"], report["unmatched"], report["mismatched"]) == (1, 2, 0)
    assert "Align the family first" in run("score tagged").err
    Path("tree").write_text("(x,y);")
    assert (
        run("align tagged -o aligned").status
        == run("orthologs aligned --tree tree -o chosen").status
        == 0
    )
    assert (
        Path("chosen/og.fasta").read_text()
        == ">x_t1 {i 10 i} /intron-length=40\nMKWVHCFYDE\n>y_t1\nMKW-HCFYDE\n"
    )


@pytest.mark.skipif(not find_spec("pyhmmer"), reason="pyhmmer is not installed")
def test_add_species_writes_families_a_report_and_a_tree(run):
    run("simulate -o sim --families 2")
    Path("new.fa").write_text(
        ">p {i 9 i}\n"
        + Path("sim/simulated1.fasta").read_text().split(">")[1].partition("\n")[2].replace("-", "")
    )
    added = run("add-species sim --species Ptro --proteins new.fa --sister Hsap -o out --json").json
    assert [family["status"] for family in added["families"]] == ["added", "no hit"]
    assert run("info out --json").json["species"][:2] == ["Hsap", "Ptro"]


@pytest.mark.parametrize(
    "line",
    [
        "fit og.fasta",
        "realign og.fasta",
        "score",
        "score og.fasta --alpha -1",
        "scroe og.fasta",
        "draw og.fasta -o x.gif",
    ],
)
def test_wrong_usage_exits_with_2(run, family, line):
    status, out, err = run(line)
    assert (status, out) == (2, "") and "error:" in err


def test_bad_input_exits_with_1_and_one_message_unless_other_families_are_good(run, family):
    Path("bad.fasta").write_text(">a {i 99 i}\nMKW\n")
    status, out, err = run("score bad.fasta")
    assert (status, out, err.count("\n")) == (1, "", 1) and "bad.fasta, line 1, row a" in err
    outcome = run("score . --json")
    assert len(outcome.json["families"]) == 1 and "skipped bad.fasta" in outcome.err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("display", ["", ":none"])
def test_without_a_display_the_analysis_is_printed(run, monkeypatch, display):
    for name in ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("DISPLAY", display)
    monkeypatch.setattr(preflight, "_x_server_answers", lambda: False)
    status, out, err = run("")
    assert status == 0 and "display" in err and "Bilateria" in out and "intronview analyse" in out


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
@pytest.mark.parametrize(
    ("launcher", "user", "reply", "installs"),
    [
        ("", 0, None, False),
        ("1", 0, None, True),
        ("1", 1000, None, False),
        ("1", 1000, "y", True),
        ("1", 0, "n", False),
    ],
)
def test_missing_libraries_are_named_and_installed_only_with_leave(
    monkeypatch, launcher, user, reply, installs
):
    commands = []
    monkeypatch.setenv(preflight.MAY_INSTALL, launcher)
    monkeypatch.setattr(
        preflight, "_is_present", lambda name: bool(commands) or "cursor" not in name
    )
    monkeypatch.setattr("shutil.which", lambda name: name == "apt-get")
    monkeypatch.setattr("subprocess.run", lambda command, **_: commands.append(command))
    monkeypatch.setattr("os.geteuid", lambda: user)
    monkeypatch.setattr("sys.stdin.isatty", lambda: reply is not None)
    monkeypatch.setattr("builtins.input", lambda _: reply)
    if installs:
        preflight.require_libraries("xcb")
        assert commands[0].endswith("apt-get install -y libxcb-cursor0") and (
            "sudo" in commands[0]
        ) == bool(user)
    else:
        with pytest.raises(
            InputError, match=r"(?s)libxcb-cursor\.so\.0.*install -y libxcb-cursor0"
        ):
            preflight.require_libraries("xcb")
        assert not commands


@pytest.mark.skipif(os.name == "nt", reason="needs SIGINT")
def test_ctrl_c_ends_cleanly_and_leaves_no_half_written_file(tmp_path):
    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    os.mkfifo(tmp_path / "truth.json")  # Its last file never gets written, so it cannot finish.
    command = [sys.executable, "-m", "intronview", "simulate", "--families", "300", "-o", tmp_path]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=as_in_a_terminal
    ) as process:
        while not any(tmp_path.glob("*.fasta")):
            assert process.poll() is None
            time.sleep(0.001)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("intronview: interrupted.\n", 130)
    assert not list(tmp_path.glob(".*"))
    assert all(path.read_text().count(">") == 18 for path in tmp_path.glob("*.fasta"))


def test_refining_does_not_depend_on_the_jobs_or_on_species_found_later(run):
    run("simulate -o sim --families 6")
    for path in Path("sim").glob("*[135].fasta"):
        path.write_text(path.read_text().replace("/organism=", "/strain="))
    assert run("realign sim -o one --jobs 1 --json").json["changed"] == 6
    run("realign sim -o two --jobs 2")
    assert all(
        path.read_bytes() == Path("two", path.name).read_bytes() for path in Path("one").iterdir()
    )
