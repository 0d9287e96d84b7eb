"""Tell a comment from a row whose first cell happens to begin with `#`, as a colour does."""

from collections.abc import Collection, Sequence

MARKS = ("#", "%", "//")


def is_commented_out(fields: Sequence[str], value_columns: Collection[int]) -> bool:
    """For a row that begins with a mark, and holds numbers where the table's rows do.

    A mark cannot belong to a date or a number, so in the `value_columns` it starts a comment. So
    does one that a blank follows. Any other is taken as the start of a colour, an id or a note.
    """
    first = fields[0].lstrip()
    return 0 in value_columns or first.lstrip("#%/").startswith(" ")


def marked_rows_warning(lines: Sequence[int], noun: str, are_read: bool) -> str:
    """What to say of rows that begin with a mark and look like an event or an alarm."""
    rows = f"{len(lines):,} row{'s begin' if len(lines) > 1 else ' begins'} with a comment mark"
    fate = (
        f"read as {noun} all the same; delete any that is a comment"
        if are_read
        else f"left out; remove the mark from any that should count among the {noun}"
    )
    return f"{rows} (first on line {lines[0]}), and {'are' if len(lines) > 1 else 'is'} {fate}"
