"""`gprl.explain`: why a rule alarms where it does."""

from collections.abc import Mapping, Sequence
from typing import Any

from gprl.api.explanation_result import Explanation
from gprl.api.rule_sources import load_rules
from gprl.catalog.load import CatalogLike, load_catalog
from gprl.core.errors import InputError, warned
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.schema import check_settings
from gprl.core.storage import PathLike
from gprl.index.compute import compute_index
from gprl.prediction.explanation import explain_cell
from gprl.rule.files import PUBLISHED
from gprl.rule.model import Rule
from gprl.studies.judged_rule import hindsight


def explain(
    catalog: CatalogLike,
    box: Sequence[float],
    target: str | int,
    rule: Rule | PathLike = PUBLISHED,
    at: Sequence[float] | None = None,
    **settings: Mapping[str, Any],
) -> Explanation:
    """Take one cell's predicted magnitude apart, down to the earthquakes behind it.

    Parameters
    ----------
    catalog : Catalog, path or table
        From `load_catalog`, or anything that it reads. Only its months before `target` are seen.
    box : sequence of float
        West, east, south and north in degrees, then top and bottom in km of depth.
    target : str or int
        The month that is predicted, as `"2019-07"` or as the epoch `10474`.
    rule : Rule, str or path
        A rule, a rule file, or `"published"` for the paper's Table S2.
    at : pair of float, optional
        A longitude and a latitude, whose strongest cell at any depth is explained. The default is
        the strongest cell of the box.
    **settings : dict
        The sections `index`, `shape` and `cost` of config.yaml. They change the rule's own.

    Returns
    -------
    Explanation
        The cell's factors, its places on the rule's curves, and the earthquakes that matter most.

    Raises
    ------
    InputError
        If a setting is wrong, `at` is outside the box, or the catalog lacks the earlier months.

    Examples
    --------
    >>> import gprl, math
    >>> summary = gprl.explain("bundled", [-118, -117, 35, 36, 0, 15], "2019-08").summary
    >>> math.isclose(math.prod(summary["factors"].values()), summary["predicted"])
    True
    """
    rules = load_rules(rule, check_settings(settings))
    if len(rules) > 1:
        raise InputError(f"these are {len(rules)} rules; give the file of one to explain")
    (own,) = rules.values()
    frame = own.rule.index.frame(Box.parse(box), parse_epoch(target))
    catalog = load_catalog(catalog)
    index = compute_index(catalog, frame, own.rule.index)
    summary = explain_cell(own.rule, index, catalog, at, own.quick)
    summary["warnings"] += warned(hindsight(rules, frame.target))
    return Explanation(summary)
