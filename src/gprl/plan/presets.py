"""What `auto` and the defaults mean for one config. No other code compares it with the defaults."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from gprl.catalog.info import THIN_MAGNITUDE
from gprl.catalog.sources import service_url, source_files
from gprl.core.config import default_config
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.schema import merged
from gprl.index.settings import IndexSettings
from gprl.paper.setup import LARGE_EVENT
from gprl.plan.own_regions import first_rules, own_regions
from gprl.studies.evidence import design, small_events
from gprl.studies.evidence.design import DEFAULT, EXTENDED

_LEAST_FULL_BYTES = 2e6


@dataclass(frozen=True)
class Presets:
    experiments: list[dict[str, Any]]  # the entries of the config, or each own region's first rule
    seeded: list[str]  # the experiments that get further seeds
    controlled: list[str]  # and those that are scored on every later month
    frames: list[dict[str, Any]]  # the entries under `frames`
    variants: list[dict[str, Any]]  # the changes to compare with a study of the user's regions
    has_ablations: bool  # whether the target `ablations` changes one experiment, as the paper does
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
    harmless = {key: default["evidence"][key] for key in (EXTENDED, "newer_world")}
    is_unchanged = merged(config["evidence"], harmless)
    shows_stored = is_our_study and not config["quick"] and is_unchanged == default["evidence"]

    if (asked := config["evidence"]["experiments"]) != "auto":
        by_size = {DEFAULT: asked, EXTENDED: asked}
    elif regions:
        by_size = {size: [design.LARGE_EVENTS] for size in (DEFAULT, EXTENDED)}
    else:
        unasked = design.EXPERIMENTS if is_our_study else [design.PUBLISHED_RULE]
        unasked = [design.WORLD, design.PUBLISHED_RULE] if shows_stored else unasked
        if are_papers and not config["quick"] and _has_small_events(config):
            unasked = [design.SMALL_EVENTS, *unasked]
        by_size = {DEFAULT: [] if config["quick"] else unasked, EXTENDED: design.EXPERIMENTS}
    variants = config["ablations"]["variants"]
    variants = variants if regions and variants != default["ablations"]["variants"] else []
    return Presets(
        entries,
        _among(trained, "seeds", config["seeds"]["experiments"], default["seeds"]["experiments"]),
        _among(trained, "controls", controlled, LARGE_EVENT),
        [] if has_own_frames and config["frames"] == default["frames"] else config["frames"],
        variants,
        config["ablations"]["base"] in trained or not variants,
        {size: _by_their_names(names, config) for size, names in by_size.items()},
        [name for name in design.EXPERIMENTS if name != design.PUBLISHED_RULE] * shows_stored,
    )


def _has_small_events(config: Mapping[str, Any]) -> bool:
    """Whether the run's catalog can serve the test of small earthquakes."""
    months = [parse_epoch(month) for month in small_events.TRAINING_MONTHS]
    first_needed = months[0] - IndexSettings.history_epochs
    if service_url(config["catalog"]):
        is_full = (config["download"]["min_magnitude"] or 0) < THIN_MAGNITUDE
        return is_full and parse_epoch(config["download"]["start"]) <= first_needed
    # A smaller file is too thin, and reading it would slow every dry run.
    if sum(file.stat().st_size for file in source_files(config["catalog"])) < _LEAST_FULL_BYTES:
        return False
    from gprl.catalog.load import load_catalog
    from gprl.studies.own_design import first_months_above

    catalog = load_catalog(config["catalog"], config["catalog_options"])
    trainable = first_months_above(catalog, Box(*small_events.BOX), months, small_events.THRESHOLD)
    return (
        not catalog.info.thin and catalog.info.first_epoch <= first_needed and trainable == months
    )


def _among(trained: list[str], block: str, names: list[str], default: Collection[str]) -> list[str]:
    """The experiments that a block names. A user's list may lack those of the default."""
    if unknown := sorted(set(names) - {*trained, *default}):
        raise InputError(f"setting {block}.experiments: {unknown[0]} is not a trained experiment")
    return [name for name in names if name in trained]


def _by_their_names(asked: Collection[str], config: Mapping[str, Any]) -> list[str]:
    """Asking for `large_events` in a user's regions gives the study `own_regions`."""
    regions, own = config["evidence"]["regions"], own_regions(config)
    order = [design.WORLD, design.OWN_REGIONS, design.SMALL_EVENTS, *design.EXPERIMENTS[1:]]
    is_asked = {name: name in asked for name in order}
    is_asked[design.WORLD] |= bool(config["evidence"]["newer_world"])
    is_asked[design.OWN_REGIONS] = bool(
        own and {design.OWN_REGIONS, design.LARGE_EVENTS} & {*asked}
    )
    is_asked[design.LARGE_EVENTS] &= regions == "all" or len(regions) > len(own)
    return [name for name in order if is_asked[name]]
