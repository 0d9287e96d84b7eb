"""A rule's curves suit only a catalog that is about as full as the one that trained it."""

from gprl.catalog.completeness import estimate_completeness
from gprl.catalog.model import Catalog
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.rule.model import Rule

# Differences in completeness. With a b-value of 1, these are 6 and 10 times as many events.
_MUCH_THINNER, _MUCH_FULLER = 0.75, 0.95


def check_likeness(rule: Rule, catalog: Catalog, box: Box) -> list[str]:
    """Refuse a catalog that is unlike the rule's own even without its smallest events.

    Returns a sentence if there are such events, which the rule's index passes over.
    """
    trained, info, cut = rule.trained_on, catalog.info, rule.index.smallest_magnitude
    if trained is None or trained.complete_from is None or trained.checksum == info.checksum:
        return []
    read = rule.index.large_enough(catalog.events)
    in_box = read[box.contains(read["longitude"], read["latitude"], read["depth"])]
    if not in_box.empty:
        # A box may be recorded better or worse than its catalog, so both must differ.
        whole, own = (estimate_completeness(each["mag"].to_numpy()) or 0 for each in (read, in_box))
        both = (
            f"the rule was trained on {trained.name}, which is complete from about "
            f"M{trained.complete_from:.1f}, but {info.name} is from M{own:.1f} in the box"
        )
        if min(whole, own) - trained.complete_from > _MUCH_THINNER:
            raise InputError(
                f"{both}; give a catalog like its own (--catalog), or train on this one"
            )
        if trained.complete_from - max(whole, own) > _MUCH_FULLER:
            raise InputError(f"{both}; cut it with --min-magnitude {trained.complete_from:g}")
    if len(read) == len(catalog.events):
        return []
    return [f"the rule reads only the earthquakes from M{cut:g} up, as it did in its training"]
