"""What dates and times of day look like, in a column whose name does not tell."""

import numpy as np

from gprl.catalog.files.clocks import DIGITS_CLOCK, WRITTEN_CLOCK
from gprl.catalog.files.preview import Preview

_YEAR = r"(1\d|20)\d\d"
_DATE = (
    rf"({_YEAR}[-/. 年]+\w{{1,9}}[-/. 月]+\d\d?日?|\w{{1,9}}[-/. ]+\w{{1,9}}[-/., ]+{_YEAR}"
    rf"|{_YEAR}(0[1-9]|1[0-2])[0-3]\d)"
)
DATE_ALONE = _DATE + r"([T ]00:00(:00(\.0*)?)?Z?|\.0)?"
DATE_AND_CLOCK = _DATE + r"[-T _,]+\d\d?[: ]? ?\d.*"
TO_THE_MINUTE = r"(.*[T ])?\d\d?:\d\d|\d{1,4}"
COLON_CLOCK = r"((1899-12-3|1900-01-0)[01][T ])?\d\d?: ?\d\d?(: ?\d\d?([.,]\d*)?)? ?[A-Za-z]{0,4}"
BARE_CLOCK = r"\d{5,6}([.,]\d*)?|\d{1,4}"  # HHMMSS.ss or HHMM, but no decimal year
ZONE = r"[A-Z]{1,3}T|UTC|(UTC|GMT)?[+-]\d\d?:\d\d|(UTC|GMT)[+-]\d\d?|[A-Z][a-z]+/[A-Z]\w+"
_HHMMSS = r"([01]?\d|2[0-3])?[0-5]?\d[0-5]\d([.,]\d*)?|\d\d?([.,]\d*)?"
_ROWS_THAT_RULE_OUT_CHANCE = 4


def is_whole_time(preview: Preview, at: int) -> bool:
    """Whether a column holds both a date and a time of day."""
    has_both = preview.looks_like(at, DATE_AND_CLOCK)
    return has_both and not preview.looks_like(at, f"{DATE_ALONE}|{COLON_CLOCK}")


def suspected_clock(preview: Preview, at: int, follows_date: bool) -> str | None:
    """The role, `time` or `hour`, in which a column might give the time of day."""
    if is_whole_time(preview, at):
        return "time"
    if not preview.looks_like(at, DIGITS_CLOCK):
        return "time" if preview.looks_like(at, WRITTEN_CLOCK) else None
    numbers = preview.numbers(at, "second")
    if not len(numbers) or counts_up(numbers):
        return None
    if follows_date and 12 < numbers.max() <= 24 and (numbers % 1 > 0).any():
        return "hour"
    if follows_date and 0 < numbers.max() < 1:  # a fraction of the day, as spreadsheets keep it
        return "time"
    if follows_date and numbers.max() >= 100:
        could_be_seconds_of_day = 3600 < numbers.max() <= 86400
        return "time" if preview.looks_like(at, _HHMMSS) or could_be_seconds_of_day else None
    # Far from the date, every value must be a clock, and they must spread over hours.
    spread = len(numbers) >= _ROWS_THAT_RULE_OUT_CHANCE and np.ptp(numbers) > 50000
    return "time" if spread and preview.looks_like(at, _HHMMSS, share=1) else None


def counts_up(numbers: np.ndarray) -> bool:
    """Whether these are row numbers."""
    return len(numbers) > 2 and bool((np.abs(np.diff(numbers)) == 1).all())
