"""The grammar of the command line."""

import argparse
import difflib
from collections.abc import Sequence
from importlib import import_module
from itertools import takewhile
from pathlib import Path

from intronview import __version__
from intronview.cli.options import Command

# Only the module of the chosen command is imported, so that the window opens sooner.
_MODULES = {
    **dict.fromkeys(["info", "score", "realign", "blocks"], "alignments"),
    **dict.fromkeys(["review", "quality", "tune"], "curation"),
    **dict.fromkeys(["sites", "fit"], "history"),
    "simulate": "simulate",
    "build": "build",
    "annotate": "annotate",
    "repair": "repair",
    "gene-tree": "gene_trees",
    "draw": "draw",
    **dict.fromkeys(["export", "analyse"], "results"),
    **dict.fromkeys(["group", "align", "orthologs", "add-species"], "building"),
}

_FIRST_FLAGS = """
    aligner alpha anchors anew annotation blocks-only bootstrap colours columns correction example
    families family format gain-classes gap-extend gap-open genetic-code genome help intron-match
    intron-mismatch jobs json kind length loss-classes matches matrix max-gap-share method
    mismatches no-refine output parts proteins resample row sample seed sister sites species tips
    top tree unit unknown-share version view
""".split()  # noqa: SIM905


def _command(name: str) -> Command:
    commands: list[Command] = import_module(
        f"intronview.cli.{_MODULES.get(name, 'window')}"
    ).COMMANDS
    return next(command for command in commands if command.name == name)


class _MainParser(argparse.ArgumentParser):
    def format_help(self) -> str:
        listing = "".join(f"  {name:12} {_command(name).summary}\n" for name in _MODULES)
        return f"{super().format_help()}\ncommands (each has its own --help):\n{listing}"


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """The options, with the function that carries them out as `run`."""
    if arguments and arguments[0] in _MODULES:
        command, arguments = _command(arguments[0]), arguments[1:]
        parser = argparse.ArgumentParser(f"intronview {command.name}", description=command.summary)
    else:
        command = _command("")
        usage = "intronview [PATH ...] [--tree T]\n       intronview COMMAND [PATH ...] [options]"
        parser = _MainParser("intronview", usage, command.summary)
        parser.add_argument("--version", action="version", version=f"intronview {__version__}")
        if arguments and not Path(arguments[0]).exists():
            for meant in difflib.get_close_matches(arguments[0], _MODULES, 1, 0.75):
                parser.error(f"there is no command or file '{arguments[0]}'. Did you mean {meant}?")
    command.add_arguments(parser)
    parser.set_defaults(run=command.run, usage_error=parser.error)
    return parser.parse_intermixed_args(_spelt_out(arguments, parser))


def _spelt_out(arguments: Sequence[str], parser: argparse.ArgumentParser) -> list[str]:
    """An abbreviation keeps the meaning that it had before later flags made it ambiguous."""
    flags = set(parser._option_string_actions)
    first = flags & {f"--{name}" for name in _FIRST_FLAGS}
    words = list(arguments)
    for index, word in enumerate(takewhile("--".__ne__, arguments)):
        flag, equals, value = word.partition("=")
        meant = [each for each in first if each.startswith(flag)]
        if flag.startswith("--") and flag not in flags and len(meant) == 1:
            words[index] = meant[0] + equals + value
    return words
