"""The grammar of lists and counts, for every message, figure and page."""

from collections.abc import Sequence


def listed(words: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def magnitude_text(magnitude: float) -> str:
    """`M6.8`. A rule may predict any number."""
    return f"M{magnitude:z.1f}" if abs(magnitude) < 1000 else f"M{magnitude:.1e}"


def span_text(words: Sequence[str]) -> str:
    """The first and the last of these, or just one if they are the same."""
    return words[0] if words[0] == words[-1] else f"{words[0]} to {words[-1]}"
