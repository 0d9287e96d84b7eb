"""Rows with more fields than the header, as a comma in a place name without quotes gives."""

from collections.abc import Callable, Sequence

from gprl.catalog.files.layout import Layout
from gprl.catalog.files.preview import Rows, count_numbers, is_filled, is_number

_NUMBERS_OF_AN_EVENT = 3  # so many in the surplus are a second event on the same line


def surplus_test(layout: Layout, rows: Rows) -> Callable[[Sequence[str]], bool]:
    """A test of whether a row's surplus lies after every column that is read.

    It does if numbers and text stand where `rows` have them, up to the first text after those
    columns: a surplus further left would have pushed a number into that place.
    """
    width, used = len(layout.names), set(layout.roles.values())
    regular = [row for row in rows if len(row) == width]
    sample = regular or [row for row in rows if len(row) > width]
    columns = ([row[at] for row in sample if is_filled(row[at])] for at in range(width))
    numeric = [2 * count_numbers(column) > len(column) for column in columns] + [False]
    text_at = numeric.index(False, max(used) + 1)
    # One text that spills into the next, such as a place into a type, would not show.
    last_number = max((at for at in range(text_at) if numeric[at]), default=0)
    would_show = used >= set(range(last_number + 1, text_at))
    is_safe = would_show and bool(regular or max(used) + 1 == text_at < width)

    def is_harmless(fields: Sequence[str]) -> bool:
        filled = [at for at in range(text_at) if is_filled(fields[at])]
        in_place = all(is_number(fields[at]) == numeric[at] for at in [*filled, text_at])
        return is_safe and in_place and count_numbers(fields[width:]) < _NUMBERS_OF_AN_EVENT

    return is_harmless
