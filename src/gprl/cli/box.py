"""The flag --box, which every command takes with four numbers or six."""

import argparse
from collections.abc import Sequence

from gprl.core.errors import InputError, logger


def add_box(parser: argparse.ArgumentParser, without_depths: str, required: bool = False) -> None:
    words = f"W E S N in degrees, and if you wish TOP BOTTOM in km (default: {without_depths})"
    parser.add_argument("--box", nargs="+", required=required, metavar="EDGE", help=words)


def given_edges(words: Sequence[str] | None) -> list[float]:
    """Empty if there is no --box."""
    try:
        edges = [float(word) for word in words or []]
    except ValueError:
        raise InputError(f"--box is {' '.join(words or [])}; give only numbers") from None
    if len(edges) not in (0, 4, 6):
        raise InputError(f"--box has {len(edges)} numbers; give W E S N, or W E S N TOP BOTTOM")
    return edges


def with_depths(edges: list[float], depths: Sequence[float], whose: str) -> list[float]:
    """Six edges. If the user gave four, they are told of the other two."""
    if len(edges) == 4:
        logger.info("the box spans depths of %g to %g km, %s", *depths, whose)
    return [*edges, *depths][:6]
