"""`gprl formula`: a stored rule in readable form."""

import argparse
from typing import Any


def add_parser(commands: Any) -> None:
    summary = "print a rule as a formula"
    parser = commands.add_parser("formula", help=summary, description=summary)
    parser.add_argument("rule", nargs="?", default="published", help="published or RULE.json")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.rule.files import load_rule

    print(load_rule(arguments.rule))
