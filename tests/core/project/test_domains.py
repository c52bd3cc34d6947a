import pytest

from intronview.core.base.errors import InputError
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.formats.domains.detect import holds_domains
from intronview.core.project.domains import add_domains, add_groups, remove_domains
from intronview.core.project.loading import load
from intronview.core.project.project import Project
from intronview.core.project.project_file import save_project

PROJECT = Project("p", (Family.from_rows("f", [Row(n, "MKWV" * 50) for n in ("g1", "Hs|g2")]),))


def interpro(database, name, first, last, entry="-", protein="g1", length=200):
    cells = protein, "0f" * 16, length, database, "X1", name, first, last, 1e-9, "T", "01-01-2025"
    return "\t".join(map(str, (*cells, "-", entry))) + "\n"


def cdd(kind, first, last, accession, name):
    query = "Q#1 - >g1 a kinase, putative"
    return f"{query}\t{kind}\t1\t{first}\t{last}\t1e-30\t99\t{accession}\t{name}\t - \t - \n"


def hmmer(target, query, evalue=1e-20):
    return (
        f"{target}  {query} 1e-20 70 0.1 1 1 1e-22 {evalue} 69 0.1 1 48 12 58 10 60 0.9 A, b; c\n"
    )


CDD_HEADER = "#Batch CD-search tool\tNIH/NLM/NCBI\n\nQuery\tHit type\tPSSM-ID\tFrom\tTo\tE-Value\t"
CDD_HEADER += "Bitscore\tAccession\tShort name\tIncomplete\tSuperfamily\n"
KINASE = {
    "interproscan": interpro("PANTHER", "A FAMILY", 1, 199)
    + interpro("SMART", "S_TKc", 8, 64, "kinase")
    + interpro("Pfam", "Pkinase", 10, 60, "kinase")
    + interpro("MobiDBLite", "consensus disorder prediction", 100, 150),
    "cd-search": CDD_HEADER
    + cdd("specific", 2, 190, "COG0515", "SPS1")
    + cdd("superfamily", 10, 60, "cl21453", "PKc_like superfamily")
    + cdd("specific", 10, 60, "cd00180", "kinase"),
    "hmmscan": hmmer("kinase PF1 50", "g1 - 200") + hmmer("weak PF2 50", "Hs|g2 - 200", 0.5),
    "hmmsearch": hmmer("g1 - 200", "kinase PF1 50") + "# Program:         hmmsearch\n",
    "plain": "g1\t10\t60\tkinase\n",
    "name first": "g1 kinase 10 60\n",
    "spreadsheet": "My domains;;;\n;;;\nDomain;End;Start;Gene ID\nkinase;60;10;g1\n",
    "from R": '"protein","start","end","name"\n"1","g1",10,60,"kinase"\n',
}


@pytest.fixture
def read(tmp_path):
    def run(text, project=PROJECT, add=add_domains):
        (path := tmp_path / "table.txt").write_text(text)
        run.warnings = []
        return add(project, path, run.warnings.append)

    return run


def domains(project):
    return [domain[:4] for domain in project.families[0].domains]


@pytest.mark.parametrize("text", KINASE.values(), ids=KINASE)
def test_each_format_gives_the_best_hit(read, text):
    assert domains(read(text)) == [("g1", 10, 60, "kinase")] and holds_domains(text.encode())


@pytest.mark.parametrize(
    "text",
    [
        ">a\nMK\n",
        "(a,b);",
        "a\t0101\nb\t0110\n",
        "c\tx\tCDS\t1\t9\t.\t+\t0\tID=a\n",
        "2 4\na MKWV\n",
    ],
)
def test_other_files_are_not_taken_for_domains(text):
    assert not holds_domains(text.encode())


def test_a_plain_table_keeps_nested_domains_and_a_later_file_replaces_what_it_overlaps(read):
    project = read("g1 10 60 protein kinase\ng1 20 30 loop\ng1 100 150 tail\n")
    assert [name for *_, name in domains(project)] == ["protein kinase", "loop", "tail"]
    project = read(KINASE["hmmsearch"], project)
    assert [name for *_, name in domains(project)] == ["kinase", "tail"]
    assert remove_domains(project.families[0]).domains == ()


def test_names_are_matched_and_the_rest_are_named(read):
    project = read("g2\t1\t5\ta\ng1\t1\t5\tb\ng1.2\t7\t9\tisoform\ng3\t1\t5\tc\n")
    assert domains(project) == [("Hs|g2", 1, 5, "a"), ("g1", 1, 5, "b")]
    assert "no row for 2 names: g1.2, g3" in read.warnings[-1]


def test_the_domains_of_another_isoform_are_left_out(read):
    other = interpro("Pfam", "a", 1, 5, protein="Hs|g2", length=260)
    assert domains(read(KINASE["interproscan"] + other)) == [("g1", 10, 60, "kinase")]
    assert "Hs|g2 (200 residues, not 260)" in read.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("g1\t1\t5\ta\ng1\t60\t10\tb\n", "line 2: '60' to '10' is no stretch"),
        ("g1\t1\t5\ta\ng1\t6\t9\n", "line 2: .* lacks columns"),
        ("g1\t30\t600\ta\n", "a domain ends at 600"),
        ("x\t1\t5\ta\n", "no row is called as its proteins are: x"),
        (CDD_HEADER, "no domains in it"),
        (KINASE["interproscan"][:-75], "line 4: .* lacks columns"),
        ("# --- full sequence ---- --- best 1 domain ----\n", "--domtblout"),
    ],
)
def test_bad_files_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_domains_and_groups_are_logged_and_saved(read, tmp_path):
    project = read("Subfamily,Gene\nI,g1\nII,g2\n", read(KINASE["plain"]), add_groups)
    assert project.log == ("f: Add the domains of table.txt", "f: Group the rows by table.txt")
    save_project(project, tmp_path / "p.intronview")
    (family,) = load(tmp_path / "p.intronview").project.families
    assert family.groups == (("g1", "I"), ("Hs|g2", "II"))
    assert family.domains == project.families[0].domains


@pytest.mark.parametrize(("name", "first"), [("hitdata.txt", (6, 69)), ("iprscan.tsv", (6, 55))])
def test_real_searches(data, name, first):
    folder = data / "plant_ap2"
    found = domains(add_domains(load(folder / "idpep.fa").project, folder / name, lambda _: None))
    assert len({row for row, *_ in found}) == len(found) == 50 and found[0][:3] == (
        "gene01",
        *first,
    )


@pytest.mark.parametrize("as_folder", [True, False])
def test_domains_that_come_with_the_proteins_are_read(tmp_path, as_folder):
    (tmp_path / "f.fasta").write_text(f">g1\n{'MKWV' * 50}\n>g2\n{'MKWV' * 50}\n")
    (tmp_path / "hitdata.txt").write_text(KINASE["cd-search"])
    (tmp_path / "others.tsv").write_text(interpro("Pfam", "x", 1, 9, protein="stranger"))
    loaded = load(tmp_path if as_folder else sorted(tmp_path.iterdir()))
    assert [domain[:4] for domain in loaded.project.families[0].domains] == [
        ("g1", 10, 60, "kinase")
    ]
    assert not loaded.skipped and any(
        "Not used" in w and "others.tsv" in w for w in loaded.warnings
    )


def test_domains_alone_are_called_by_their_name(open_text):
    with pytest.raises(InputError, match=r"table of protein domains.*with its proteins"):
        open_text(KINASE["interproscan"])


def test_a_group_without_its_row_is_refused_with_its_line(tmp_path):
    (tmp_path / "groups.tsv").write_text("gene\tgroup\ng1\tERF\n\tDREB\n")
    with pytest.raises(InputError, match="line 3: the name of the row is missing"):
        add_groups(PROJECT, tmp_path / "groups.tsv")
