"""`gprl.explain`: why a rule alarms where it does."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from gprl.api.explanation_result import Explanation
from gprl.api.rule_sources import load_rules
from gprl.catalog.load import CatalogLike, load_catalog
from gprl.core.errors import warned
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.schema import check_settings
from gprl.core.storage import PathLike
from gprl.index.compute import compute_index
from gprl.prediction.explanation import explain_cell
from gprl.rule.files import PUBLISHED
from gprl.rule.model import Rule
from gprl.studies.alarm_counts import rule_to_explain
from gprl.studies.judged_rule import hindsight, whole_cells


def explain(
    catalog: CatalogLike,
    box: Sequence[float],
    target: str | int,
    rule: Rule | PathLike | Sequence[Rule | PathLike] = PUBLISHED,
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
    rule : Rule, str, path or a list of them
        A rule, a rule file, or `"published"` for the paper's Table S2. Of several, a typical one
        of those that alarm at the place is explained.
    at : pair of float, optional
        A longitude and a latitude, whose strongest cell at any depth is explained. The default is
        the strongest cell of the box, or with several rules the place where most alarm.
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
    region, epoch, catalog = Box.parse(box), parse_epoch(target), load_catalog(catalog)
    name, agreeing = next(iter(rules)), None
    if len(rules) > 1:
        name, at, agreeing = rule_to_explain(catalog, region, epoch, rules, at)
        region = whole_cells(region, rules[name].rule.index.step)
    own = rules[name]
    index = compute_index(catalog, own.rule.index.frame(region, epoch), own.rule.index)
    summary = explain_cell(
        own.rule, index, catalog, at, own.quick, Path(name).name.removesuffix(".json")
    )
    if agreeing is not None:
        summary["rules"], summary["rules_that_alarm"] = len(rules), agreeing
    summary["warnings"] += warned(hindsight({name: own}, epoch))
    return Explanation(summary)
