"""`gprl.judge`: the alarm test, for our rules or for anyone's predictions."""

import re
from collections.abc import Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from gprl.api.judgement_result import Judgement
from gprl.api.rule_sources import load_rules
from gprl.catalog.load import CatalogLike, load_catalog
from gprl.catalog.options import ReadOptions, options_from
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.schema import check_settings
from gprl.core.storage import PathLike
from gprl.judging.files.alarms import read_alarms
from gprl.judging.files.scores import read_scores
from gprl.judging.files.table import check_named
from gprl.judging.files.targets import read_targets
from gprl.judging.grids import GridHints, Unscored, on_grid
from gprl.judging.judged_files import judge_list, judge_scores
from gprl.judging.molchan import OWN
from gprl.judging.question import OpenQuestion
from gprl.judging.rivals import RIVALS_AND_FLOOR
from gprl.judging.settings import NEAR_KM, SCORED_AREA
from gprl.rule.model import Rule
from gprl.rule.settings import CostSettings
from gprl.studies.judged_rule import RuleToJudge, judge_rules, shared_threshold, whole_cells

Table: TypeAlias = PathLike | pd.DataFrame


def judge(
    catalog: CatalogLike,
    box: Sequence[float] | None = None,
    rule: Rule | PathLike | Sequence[Rule | PathLike] | None = None,
    alarms: Table | None = None,
    *,
    scores: Table | None = None,
    rivals: Mapping[str, Table] | None = None,
    targets: CatalogLike | None = None,
    threshold: float | None = None,
    start: str | int | None = None,
    end: str | int | None = None,
    near_km: float = NEAR_KM,
    area: float | None = None,
    unscored: str | None = None,
    cell_degrees: float | None = None,
    alarm_columns: Mapping[str, str | int] | None = None,
    options: ReadOptions | Mapping[str, Any] | None = None,
    **settings: Mapping[str, Any],
) -> Judgement:
    """Test a prediction against simple rivals whose zones are as large as its own.

    Parameters
    ----------
    catalog : Catalog, path or table
        From `load_catalog`, or anything that it reads.
    box : sequence of float, optional
        West, east, south and north in degrees, then top and bottom in km of depth. The default
        is the box round the region of `scores`.
    rule : Rule, str, path or a list of them, optional
        A rule file, `"published"` for the paper's Table S2, or `"world"` for the 17 rules of the
        world test. A `Rule` needs a `start`. With several, every result is a mean over them.
    alarms : path or pandas.DataFrame, optional
        In place of `rule`: a table with a `longitude` and a `latitude` for each alarm, and a
        `month`, a `date`, or a `start` with an `end` or a duration. It may have `radius_km`,
        `magnitude`, `depth`, and yes or no under `alarm`. A folder of such files, a dict of
        columns and a list of dicts are read too.
    scores : path or pandas.DataFrame, optional
        In place of either: a grid with a `score`, `probability` or `rate` for each cell, with or
        without months; a CSEP, floatCSEP or quadtree file; or a folder of them.
    rivals : dict, optional
        More rivals by their names, each in the form of `scores`. They get the same area, where
        and when both forecast, and never change the answer.
    targets : Catalog, path or table, optional
        The earthquakes to catch, in place of the catalog's. They are not thinned.
    threshold : float, optional
        Targets, and a rule's alarms, are strictly above it. The default is the rule's; or just
        under the smallest of `targets`; or the least magnitude of `scores`, which is then
        included; or 3.49.
    start : str or int, optional
        The first month tested: by default, the one after a rule's training, or a table's first.
    end : str or int, optional
        The last: by default, the catalog's last whole month for a rule, or a table's last.
    near_km : float
        The radius of the zone round each alarm that has none of its own.
    area : float, optional
        The share of their region that the best cells of `scores` may cover. The default is 0.05.
    unscored : {"outside", "zero"}, optional
        Whether places and times with no score lie outside the forecast, or expect nothing.
    cell_degrees : float, optional
        The side of the cells of `scores`, if their centres do not show it.
    alarm_columns : dict, optional
        Columns of `alarms`, `scores` or `rivals` that are not recognised: `{"alarm": "whether"}`.
    options : dict or ReadOptions, optional
        `encoding`, `date_order`, `time_zone` and `skip_unreadable`, for all files but the catalog.
    **settings : dict
        The sections `index` and `shape` of config.yaml. They change the rule's own settings.

    Returns
    -------
    Judgement
        The `answer` in its summary, the lead over each rival, and the targets.

    Raises
    ------
    InputError
        If a row is unreadable, a month is outside the catalog, or there is no target.

    Examples
    --------
    >>> import gprl, pandas
    >>> alarms = pandas.DataFrame({"month": ["2019-07"], "longitude": -117.6, "latitude": 35.8})
    >>> box = [-120, -115, 30, 40, -10, 30]
    >>> summary = gprl.judge("bundled", box, alarms=alarms, threshold=6.8).summary
    >>> summary["targets"], summary["hits"], summary["answer"]
    (1, 1, 'too_few')
    """
    if sum(each is not None for each in (rule, alarms, scores)) != 1:
        raise InputError("give either a rule, a table of alarms or a grid of scores")
    _check_sizes(near_km, area, scores is not None)
    _check_rival_names(rivals or {})
    if settings and rule is None:
        raise InputError("index and shape settings change a rule, not a table of alarms")
    cost = {} if threshold is None else {"cost": {"threshold": threshold}}
    changes, region = check_settings(settings | cost), None if box is None else Box.parse(box)
    first, last = (None if month is None else parse_epoch(month) for month in (start, end))
    reading, hints = options_from(ReadOptions, options), grid_hints(cell_degrees, unscored)
    if hints != GridHints() and scores is None and not rivals:
        raise InputError("unscored and cell_degrees (--unscored, --cell-degrees) are for scores")
    named = {role: str(name).strip() for role, name in (alarm_columns or {}).items()}

    own = None if targets is None else read_targets(targets, reading)
    above = CostSettings(**changes.get("cost", {})).threshold
    if own and threshold is None:
        above = round(own.events["mag"].min() - 0.01, 6)
    grid, is_open = None, threshold is None and not own
    if scores is not None:
        grid = on_grid(
            read_scores(scores, None if is_open else above, reading, named), region, hints
        )
        region = grid.maps.box
        if is_open and grid.least_magnitude is not None:
            above = grid.least_magnitude - 1e-12  # a bin of magnitudes includes its lower edge
    if region is None:
        raise InputError("give a box (--box); only scores can bring their own")
    if rules := {} if rule is None else rules_that_fit(rule, changes, region):
        above = shared_threshold(rules)
    listed = None if alarms is None else read_alarms(alarms, reading, named)
    by_name = {role: name for role, name in named.items() if not name.isdecimal()}
    others = {
        name: on_grid(read_scores(each, above, reading, by_name), region, hints, is_rival=True)
        for name, each in (rivals or {}).items()
    }
    check_named(named, [each.reading for each in (listed, grid, *others.values()) if each])

    question = OpenQuestion(load_catalog(catalog), region, above, first, last, own, others)
    if listed:
        judged = judge_list(question, listed, near_km)
    elif grid:
        judged = judge_scores(question, grid, SCORED_AREA if area is None else area)
    else:
        name = "a rule" if isinstance(rule, Rule) else f"the rule {Path(min(rules)).name}"
        if len(rules) > 1:
            are_stored = all(each.of_world for each in rules.values())
            name = f"{len(rules)} {'stored world rules' if are_stored else 'rules'}"
        judged = judge_rules(question, rules, near_km, name)
    return Judgement(**vars(judged))


def grid_hints(cell_degrees: float | None, unscored: str | None) -> GridHints:
    if cell_degrees is not None and not (
        isinstance(cell_degrees, Real) and 0.001 <= cell_degrees <= 90
    ):
        raise InputError(f"cell_degrees (--cell-degrees) is {cell_degrees!r}; give 0.001 to 90")
    if unscored not in (None, *Unscored):
        raise InputError(f"unscored (--unscored) is {unscored!r}; give outside or zero")
    return GridHints(cell_degrees, Unscored(unscored) if unscored else None)


def _check_sizes(near_km: object, area: object, has_scores: bool) -> None:
    if not (isinstance(near_km, Real) and 1 <= float(near_km) <= 2000):
        raise InputError(f"near_km (--near-km) is {near_km!r}; give 1 to 2000 km")
    if area is not None and not (isinstance(area, Real) and 0 < float(area) <= 1):
        raise InputError(f"area (--area) is {area!r}; give a share of the box, such as 0.05")
    if has_scores and near_km != NEAR_KM:
        raise InputError("the zone of scores has no radius; set its size with area (--area)")
    if area is not None and not has_scores:
        raise InputError("area (--area) is for scores; a zone round alarms has a radius, --near-km")


def _check_rival_names(rivals: object) -> None:
    if not isinstance(rivals, Mapping):
        raise InputError("rivals is a dict of names and files, such as {'etas': 'etas.dat'}")
    for name in rivals:
        if name in (*RIVALS_AND_FLOOR, OWN):
            raise InputError(f"the test has its own {name}; give your rival another name")
        if not (isinstance(name, str) and re.fullmatch(r"[^\W_][\w .+()-]{0,39}", name)):
            raise InputError(f"a rival is named {name!r}; use up to 40 letters, digits and dashes")


def rules_that_fit(given: Any, changes: Mapping[str, Any], box: Box) -> dict[str, RuleToJudge]:
    """`load_rules`, unless their indexes of the box would not fit in memory."""
    rules = load_rules(given, changes)
    for settings in {each.rule.index for each in rules.values()}:
        settings.check_rolling_memory(whole_cells(box, settings.step))
    return rules
