"""A small study on simulated genomes with wrong gene models, and checks of a GFF3."""

import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest

from intronview.core.data.edits import remove_empty_columns
from intronview.core.data.family import Family
from intronview.core.formats.annotations.translation import with_dna
from intronview.core.project.project import Project
from intronview.core.simulation.example import example_tree, simulate_example
from intronview.core.simulation.genomes import simulate_genomes

needs_gffread = pytest.mark.skipif(not shutil.which("gffread"), reason="gffread is not installed")


def wrong_study(folder, families=3, wrong_share=0.3):
    """Of six species."""
    true = [Family.from_rows(f.name, f.rows[::3]) for f in simulate_example(families).true_families]
    true = list(map(remove_empty_columns, true))
    genomes = simulate_genomes(true, folder, np.random.default_rng(1), wrong_share)
    return Project("study", genomes.families, example_tree(), simulated=True), genomes


def true_repairs(project, genomes):
    """(family, index of the row, its true model with DNA and translation) for each wrong one."""
    for name, row, _ in genomes.faults:
        family = project.family(name)
        index = family.row_index(row)
        gene, true = family.rows[index].gene, genomes.true_models[name, row]
        dna = "".join(Path(gene.genome).read_text().splitlines()[1:])
        yield family, index, with_dna(gene.model._replace(parts=tuple(true.parts), exons=()), dna)


def gffread_proteins(gff3, genome):
    """By transcript. It indexes the genome, so that gets a copy of its own."""
    copy = shutil.copy(genome, gff3.with_suffix(".fa"))
    command = ["gffread", "-g", copy, "-y", "-", gff3]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    records = (record.split("\n") for record in done.stdout.split(">")[1:])
    return {lines[0].split()[0]: "".join(lines[1:]).encode() for lines in records}


def check_gff3(text):
    """What the specification asks of columns, IDs, parents and phases. Returns the features."""
    lines = text.partition("##FASTA")[0].splitlines()
    assert lines[0].startswith("##gff-version 3")
    features, by_id, coding = [], {}, {}
    for line in lines:
        if line and line[0] != "#":
            name, _, kind, start, end, _, strand, phase, column = line.split("\t")
            pairs = [pair.split("=") for pair in column.strip(";").split(";") if column != "."]
            assert all(len(pair) == 2 for pair in pairs), line
            assert len(dict(pairs)) == len(pairs), line
            assert 1 <= int(start) <= int(end), line
            feature = {**dict(pairs), "type": kind, "span": (int(start), int(end)), "line": line}
            feature |= {"place": (unquote(name), strand), "phase": phase}
            features.append(feature)
            if "ID" in feature:
                twin = by_id.setdefault(feature["ID"], feature)
                assert (twin["type"], twin.get("Parent")) == (kind, feature.get("Parent")), line
                assert twin is feature or kind not in ("exon", "mRNA"), line
    for feature in features:
        for name in filter(None, feature.get("Parent", "").split(",")):
            (start, end), parent = feature["span"], by_id[name]
            assert parent["place"] == feature["place"], feature["line"]
            assert parent["span"][0] <= start <= end <= parent["span"][1], feature["line"]
            if feature["type"] == "CDS":
                coding.setdefault(name, []).append(feature)
    for parts in coding.values():
        parts.sort(key=lambda part: part["span"], reverse=parts[0]["place"][1] == "-")
        phase = int(parts[0]["phase"])
        for part in parts:
            assert part["phase"] == str(phase), part["line"]
            phase = (phase - (part["span"][1] - part["span"][0] + 1)) % 3
    return features
