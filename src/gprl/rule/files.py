"""Rules as JSON that a person can read."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from gprl.catalog.info import CatalogInfo
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.schema import check_settings
from gprl.core.storage import PACKAGE, PathLike, read_json, write_json
from gprl.epochs.frame import Frame
from gprl.index.settings import AUTO, IndexSettings
from gprl.rule.model import Rule
from gprl.rule.settings import CostSettings, RuleShape
from gprl.rule.user_field import UserField

PUBLISHED = "published"
BoxAndMonth = tuple[Box, int]


def rule_path(source: PathLike) -> PathLike:
    return PACKAGE / "data/published_rule.json" if source == PUBLISHED else source


def load_rule(source: PathLike = PUBLISHED) -> Rule:
    """Read a stored rule.

    Parameters
    ----------
    source : str or path
        A rule file, or `"published"` for the paper's Table S2.

    Returns
    -------
    Rule
        The rule, with the settings stored in its file.

    Raises
    ------
    InputError
        If the file is missing, damaged, or from a newer gprl.

    Examples
    --------
    >>> import gprl
    >>> rule = gprl.load_rule("published")
    >>> rule.parameter_names[0], float(rule.parameters[0])
    ('L10_T3.a', 1.74118)
    """
    return load_top_rules(source)[0]


def load_top_rules(source: PathLike) -> list[Rule]:
    """The stored rule, then the runners-up of its training."""
    content = read_rule_file(source)
    with _parts_of(source):
        settings = check_settings({key: content[key] for key in ("shape", "index", "cost")})
        shape = RuleShape(**settings["shape"])
        index = IndexSettings.from_mapping(settings["index"])
        cost = CostSettings(**settings["cost"])
        names = shape.parameter_names(index.pairs)
        best = Rule(_finite([content["parameters"][name] for name in names]), shape, index, cost)
        if (trained := content.get("trained") or {}).get("catalog"):
            catalog = CatalogInfo(**trained["catalog"])
            _finite([catalog.complete_from or 0])
            best = as_trained(best, catalog, trained["events_per_epoch"])
        others = [
            replace(best, parameters=_finite(other["parameters"]).reshape(len(names)))
            for other in content.get("runners_up", [])
        ]
    return [best, *others]


def as_trained(rule: Rule, catalog: CatalogInfo, events_per_epoch: float) -> Rule:
    """The rule with the scale and the smallest magnitude of its training, which it then keeps."""
    index = rule.index.for_rule(IndexSettings(events_per_epoch=float(events_per_epoch)))
    if index.smallest_magnitude is None and catalog.smallest_magnitude is not None:
        least = math.floor(10 * catalog.smallest_magnitude + 1e-9) / 10
        index = replace(index, smallest_magnitude=min(least, catalog.smallest_magnitude))
    return replace(rule, index=index, trained_on=catalog)


def read_rule_file(source: PathLike) -> dict[str, Any]:
    return read_json(rule_path(source), "rule")


def seen_in_training(source: PathLike) -> list[BoxAndMonth]:
    """The box and month of a rule's training, then those of its priors. Empty if unknown."""
    if not (trained := read_rule_file(source).get("trained")):
        return []
    with _parts_of(source):
        own, priors = Frame.from_description(trained["frame"]), trained.get("priors", [])
        of_priors = [(Box(*prior["box"]), parse_epoch(prior["month"])) for prior in priors]
    return [(own.grid.box, own.target), *of_priors]


def last_month_seen(source: PathLike) -> int | None:
    """A prior may have been trained on a later month than the rule itself."""
    return max((month for _, month in seen_in_training(source)), default=None)


def trained_quickly(source: PathLike) -> bool:
    trained = read_rule_file(source).get("trained")
    with _parts_of(source):
        return bool(trained and trained.get("quick"))


@contextmanager
def _parts_of(source: PathLike) -> Iterator[None]:
    try:
        yield
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        fault = f"the key {error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{source} is not a whole rule: {fault}; mend it or train again") from None


def with_settings(rule: Rule, changes: Mapping[str, Any]) -> Rule:
    """A stored rule under changed `index`, `shape` and `cost` settings.

    `auto` and null leave it its own. Whoever gives it another scale has suited it to their catalog,
    so it then forgets its own catalog.
    """
    given = {key: new for key, new in changes.get("index", {}).items() if new not in (AUTO, None)}
    is_rescaled = (
        given.get("events_per_epoch", rule.index.events_per_epoch) != rule.index.events_per_epoch
    )
    own = asdict(rule.index) | ({"smallest_magnitude": None} if is_rescaled else {})
    changed = Rule(
        rule.parameters,
        _changed_shape(rule.shape, changes.get("shape", {})),
        IndexSettings.from_mapping(own | given),
        replace(rule.cost, **changes.get("cost", {})),
        None if is_rescaled else rule.trained_on,
    )
    if changed.parameter_names != rule.parameter_names:
        raise InputError(
            "a stored rule fixes spatial_km, temporal_epochs, index_link and factors; "
            "leave them as they are, or train a new rule"
        )
    return changed


def _changed_shape(stored: RuleShape, changes: Mapping[str, Any]) -> RuleShape:
    """Fields named in `changes` take the place of the stored ones. The others stay."""
    fields = {field.name: field for field in stored.fields}
    for entry in changes.get("fields", []):
        new = UserField(**entry)
        fields[new.name] = new.in_place_of(fields[new.name]) if new.name in fields else new
    return replace(stored, **{**changes, "fields": fields.values()})


def write_rule(path: PathLike, rule: Rule, about: Mapping[str, Any]) -> None:
    content = {
        "formula": str(rule).splitlines(),
        "parameters": dict(zip(rule.parameter_names, rule.parameters.tolist(), strict=True)),
        "shape": asdict(rule.shape),
        "index": asdict(rule.index),
        "cost": asdict(rule.cost),
    }
    write_json(path, "rule", {**content, **about})


def _finite(values: list[Any]) -> np.ndarray:
    parameters = np.array(values, dtype=float)
    if not np.isfinite(parameters).all():
        raise ValueError("every value must be a finite number")
    return parameters
