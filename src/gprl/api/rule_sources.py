"""From what a user gives as `rule` to rules: a Rule, a file, `published`, `world`, or a list."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from gprl.catalog.world import WORLD
from gprl.core.errors import InputError
from gprl.core.storage import PathLike
from gprl.paper.setup import SOUTH
from gprl.rule.files import (
    PUBLISHED,
    last_month_seen,
    load_rule,
    seen_in_training,
    trained_quickly,
    with_settings,
)
from gprl.rule.model import Rule
from gprl.studies.judged_rule import RuleToJudge
from gprl.studies.world.stored_rules import stored_rule_files


def load_rules(given: Any, changes: Mapping[str, Any]) -> dict[str, RuleToJudge]:
    """By their files, or else by their numbers."""
    sources = list(given) if isinstance(given, list | tuple) else [given]
    if not sources or any(isinstance(each, pd.DataFrame | Mapping | list) for each in sources):
        raise InputError("the third argument is a rule; give a table of alarms as alarms=")
    rules = {}
    for number, source in enumerate(sources, 1):
        for name, found in _rules_in(source, number).items():
            if name in rules:
                raise InputError(f"the rule {name} is given twice; give it once")
            rules[name] = replace(found, rule=with_settings(found.rule, changes))
    return rules


def _rules_in(source: Rule | PathLike, number: int) -> dict[str, RuleToJudge]:
    if isinstance(source, Rule):
        return {f"number {number}": RuleToJudge(source)}
    if source == WORLD and not Path(WORLD).is_file():
        files = stored_rule_files().items()
        return {f"{WORLD} {tile}": replace(_from_file(file), of_world=True) for tile, file in files}
    rule = _from_file(source)
    return {os.fsencode(source).decode(errors="replace"): rule}


def _from_file(source: PathLike) -> RuleToJudge:
    month = SOUTH.target if source == PUBLISHED else last_month_seen(source)
    found = RuleToJudge(load_rule(source), month, trained_quickly(source))
    seen = seen_in_training(source)
    return replace(found, depths=seen[0][0].edges[4:]) if seen else found
