from pathlib import Path

from intronview.core.align.thorough import limits


def test_thorough_aligning_says_when_it_gives_way(run, monkeypatch):
    Path("og.fa").write_text(">a {i 16 i}\nMKWVHCFYDE\n>b {i 13 i}\nMKWHCFYDE\n")
    assert "not thoroughly" not in run("align og.fa --thorough -o out").err
    assert "MKW-HCFYDE" in Path("out/og.fasta").read_text()
    monkeypatch.setattr(limits, "LONGEST_PROTEIN", 9)
    assert "not thoroughly" in run("align og.fa --thorough -o other").err


def test_only_our_own_aligner_is_thorough(run):
    refused = run("align --example --thorough --aligner mafft -o out")
    assert refused.status == 2 and "cannot be combined" in refused.err


def test_orthologs_warns_of_a_paralog_among_the_chosen(run, data):
    chosen = run("orthologs -o out", data / "coronin" / "coronin.fasta")
    assert chosen.status == 0 and "a duplication parts" in chosen.err and "XtCoro2B" in chosen.err
