"""What `auto` and the defaults mean for one config. No other code compares it with the defaults."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from gprl.core.config import default_config
from gprl.core.errors import InputError
from gprl.core.schema import merged
from gprl.paper.setup import LARGE_EVENT
from gprl.plan.own_regions import first_rules, own_regions
from gprl.studies.evidence import design
from gprl.studies.evidence.design import DEFAULT, EXTENDED


@dataclass(frozen=True)
class Presets:
    experiments: list[dict[str, Any]]  # the entries of the config, or each own region's first rule
    seeded: list[str]  # the experiments that get further seeds
    controlled: list[str]  # and those that are scored on every later month
    frames: list[dict[str, Any]]  # the entries under `frames`
    fair_tests: dict[str, list[str]]  # those to run, by size
    stored_tests: list[str]  # those whose stored rows the default size shows


def resolve(config: Mapping[str, Any]) -> Presets:
    default, shared = default_config(), {"training": config["training"]}
    # One list may leave to `training` what the other spells out.
    own, ours = ([merged(shared, e) for e in each["experiments"]] for each in (config, default))
    regions = own_regions(config)
    entries = first_rules(config) if own == ours and regions else config["experiments"]
    are_papers = own == ours and not regions
    trained = [entry["name"] for entry in entries if "target" in entry.get("train", {})]
    controlled = config["controls"]["experiments"]
    if controlled == "auto":
        controlled = LARGE_EVENT if are_papers else trained
    has_own_frames = any("targets" in entry.get("train", {}) for entry in entries)
    is_our_study = are_papers and all(config[key] == default[key] for key in ("catalog", "regions"))
    # Settings that ask for anything else must take effect, so with them no stored row is shown.
    is_unchanged = merged(config["evidence"], {EXTENDED: default["evidence"][EXTENDED]})
    shows_stored = is_our_study and not config["quick"] and is_unchanged == default["evidence"]

    if (asked := config["evidence"]["experiments"]) != "auto":
        by_size = {DEFAULT: asked, EXTENDED: asked}
    elif regions:
        by_size = {size: [design.LARGE_EVENTS] for size in (DEFAULT, EXTENDED)}
    else:
        unasked = design.EXPERIMENTS if is_our_study else [design.PUBLISHED_RULE]
        unasked = [design.WORLD, design.PUBLISHED_RULE] if shows_stored else unasked
        by_size = {DEFAULT: [] if config["quick"] else unasked, EXTENDED: design.EXPERIMENTS}
    return Presets(
        entries,
        _among(trained, "seeds", config["seeds"]["experiments"], default["seeds"]["experiments"]),
        _among(trained, "controls", controlled, LARGE_EVENT),
        [] if has_own_frames and config["frames"] == default["frames"] else config["frames"],
        {size: _by_their_names(names, config) for size, names in by_size.items()},
        [name for name in design.EXPERIMENTS if name != design.PUBLISHED_RULE] * shows_stored,
    )


def _among(trained: list[str], block: str, names: list[str], default: Collection[str]) -> list[str]:
    """The experiments that a block names. A user's list may lack those of the default."""
    if unknown := sorted(set(names) - {*trained, *default}):
        raise InputError(f"setting {block}.experiments: {unknown[0]} is not a trained experiment")
    return [name for name in names if name in trained]


def _by_their_names(asked: Collection[str], config: Mapping[str, Any]) -> list[str]:
    """Asking for `large_events` in a user's regions gives the study `own_regions`."""
    regions, own = config["evidence"]["regions"], own_regions(config)
    is_asked = {name: name in asked for name in (design.OWN_REGIONS, *design.EXPERIMENTS)}
    is_asked[design.OWN_REGIONS] = bool(
        own and {design.OWN_REGIONS, design.LARGE_EVENTS} & {*asked}
    )
    is_asked[design.LARGE_EVENTS] &= regions == "all" or len(regions) > len(own)
    order = [design.WORLD, design.OWN_REGIONS, *design.EXPERIMENTS[1:]]
    return [name for name in order if is_asked[name]]
