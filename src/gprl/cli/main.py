"""The entry point. Subcommands import the heavy libraries only when they run."""

import argparse
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

from gprl import __version__
from gprl.errors import reporting

COMMANDS = ("run", "init", "catalog", "predict", "train", "formula", "forecast")


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="gprl")
    parser.add_argument("--version", action="version", version=f"gprl {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in COMMANDS:
        if find_spec(f"gprl.cli.{name}"):
            import_module(f"gprl.cli.{name}").add_parser(commands)
    arguments = parser.parse_args(argv)
    with reporting():
        arguments.run(arguments)
