import pytest

from intronview.core import Settings, build_table, load

FLAGS = "--example --evidence flanks --flank 5 --flank-score 10"


@pytest.fixture
def table(example):
    settings = Settings(evidence="flanks", flank=5, flank_score=10)
    return build_table(example.families, settings, example.species)


def test_blocks_reports_what_the_rule_keeps(run, table):
    usual = run("blocks --example --json").json["families"]
    families = run(f"blocks {FLAGS} --json").json["families"]
    assert [f["blocks"] for f in families] == [f["kept_columns"] for f in usual]
    assert sum(f["kept_sites"] for f in families) == table.site_count
    assert sum(f["positions"] for f in families) == table.coding_length
    assert "flanks keep" in run(f"blocks {FLAGS}").out


def test_the_exported_table_follows_the_flags(run, table, tmp_path):
    assert run(f"export {FLAGS} --parts table -o out").status == 0
    assert load(tmp_path / "out" / "intron_table.txt").project.table == table


def test_the_remedy_for_an_empty_table_names_the_rule_in_use(run):
    failed = run("fit --example --evidence flanks --flank-score 900")
    remedy = failed.err.splitlines()[-1]
    assert failed.status and "flank score" in remedy and "α" not in remedy
