"""What a release offers to programs, as plain data. samples/released.json records it."""

import contextlib
import inspect
import io
import json
import re
from pathlib import Path

from intronview import core
from intronview.cli import main

COMMANDS = {
    "info": "in",
    "score": "in",
    "realign": "in -o out",
    "blocks": "in",
    "review": "in",
    "tune": "in --matches 300 --mismatches 20",
    "sites": "in -o table.txt",
    "fit": "in --bootstrap 2",
    "simulate": "-o more --families 1",
    "draw": "in -o tree.svg",
    "export": "in -o exported",
    "analyse": "in -o analysed",
    "annotate": "gene.fasta --annotation gene.gff3 -o annotated",
    "align": "gene.fasta -o aligned",
    "orthologs": "gene.fasta -o orthologs",
    "group": None,
    "add-species": None,
}


def arguments(function):
    """In order, each with its default where that is a plain value."""
    described = []
    for each in inspect.signature(function).parameters.values():
        is_plain = isinstance(each.default, str | int | float | tuple | None)
        default = "" if each.default is each.empty else f"={each.default!r}" if is_plain else "="
        described.append(each.name + default)
    return " ".join(described)


def python_surface():
    """The public names, and the members of every kind of value that they give."""
    project = core.example_project()
    project = project.with_families(project.families[:5])
    family, history = project.families[0], core.add_intervals(core.fit_project(project), 2)
    core.save_project(project, "saved.intronview")
    suspect = next(each for each in core.find_suspects(project.families) if each.fix)
    values = {
        "project": project,
        "family": family,
        "row": family.rows[0],
        "tree": project.tree,
        "settings": project.settings,
        "scoring": project.settings.scoring,
        "matrix": project.settings.scoring.matrix,
        "options": project.settings.fit,
        "history": history,
        "node": history.nodes[0],
        "model": history.model,
        "resampling": history.resampling,
        "table": history.table,
        "loaded": core.load("saved.intronview"),
        "scores": core.score_family(family),
        "blocks": core.find_blocks(family),
        "suspect": suspect,
        "fix": suspect.fix,
        "error": core.InputError(""),
    }
    surface = {name: arguments(getattr(core, name)) for name in core.__all__}
    for kind, value in values.items():
        for name in dir(value):
            if not name.startswith("_"):
                member = getattr(value, name)
                surface[f"{kind}.{name}"] = arguments(member) if inspect.ismethod(member) else ""
    return surface


def printed(*words):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        assert main(words) == 0
    return out.getvalue()


def flags():
    """With the choices that their help lists."""
    found = {}
    for command in ["", *COMMANDS]:
        text = printed(*command.split(), "--help")
        choices = re.findall(r"(--[\w-]+) \{(.+?)\}", text)
        names = set(re.findall(r"^  (?:-\w(?: \w+)?, )?(--[\w-]+)", text, re.MULTILINE))
        names |= {f"{flag}={each}" for flag, listed in choices for each in listed.split(",")}
        found[command] = " ".join(sorted(names))
    return found


def _keys(value, prefix=""):
    if isinstance(value, list):
        return {key for item in value for key in _keys(item, prefix)}
    items = value.items() if isinstance(value, dict) else ()
    return {key for k, v in items for key in (prefix + k, *_keys(v, f"{prefix}{k}."))}


def json_keys():
    """Run in an empty folder."""
    printed("simulate", "-o", "in", "--families", "4")
    Path("gene.fasta").write_text(">t1 /organism=a\nMKWVHCFYDE\n>t2 /organism=a\nMKWVHCFYDE\n")
    Path("gene.gff3").write_text("##gff-version 3\nc\t.\tCDS\t1\t33\t.\t+\t0\tParent=t1\n")
    return {
        command: " ".join(sorted(_keys(json.loads(printed(command, *words.split(), "--json")))))
        for command, words in COMMANDS.items()
        if words
    }
