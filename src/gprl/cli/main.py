"""The entry point. Subcommands import the heavy libraries only when they run."""

import argparse
from collections.abc import Sequence

from gprl.cli import (
    catalog,
    explain,
    floatcsep,
    forecast,
    formula,
    init,
    judge,
    predict,
    run,
    skill,
    train,
    verify,
)
from gprl.core.errors import reporting, settings_named
from gprl.core.version import __version__


def main(argv: Sequence[str] | None = None) -> None:
    description = (
        "The Glass-Box Physics Rule Learner. Research software, not an earthquake warning."
    )
    parser = argparse.ArgumentParser(prog="gprl", description=description)
    parser.add_argument("--version", action="version", version=f"gprl {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    of_the_method = (run, verify, init, catalog, predict, explain, train, formula, judge)
    for command in (*of_the_method, forecast, floatcsep, skill):
        command.add_parser(commands)
    arguments = parser.parse_args(argv)
    # `setting_names` are the flags by which a command's messages name the config's keys.
    with reporting(), settings_named(getattr(arguments, "setting_names", {})):
        arguments.run(arguments)


if __name__ == "__main__":
    main()
