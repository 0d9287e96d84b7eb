"""The user's own regions under `evidence.regions`: their training months and their first rules."""

from collections.abc import Mapping
from typing import Any

from gprl.catalog.sources import service_url
from gprl.core.errors import InputError
from gprl.core.months import month_label, parse_epoch
from gprl.plan.experiments import naming, region_box
from gprl.studies.evidence.design import ALL_REGIONS
from gprl.studies.regions import STUDY_REGIONS


def own_regions(config: Mapping[str, Any]) -> list[str]:
    named = config["evidence"]["regions"]
    own = [] if named == "all" else [name for name in named if name in config["regions"]]
    for name in own:
        check_region_name(name)
    if stray := sorted(config["evidence"]["training_months"].keys() - set(own)):
        raise InputError(
            f"setting evidence.training_months has {stray[0]}, which is none of your own regions; "
            "put it in both `regions` and `evidence.regions`, under a name that we do not use"
        )
    return own


def check_region_name(name: str) -> None:
    if name in (*STUDY_REGIONS, ALL_REGIONS):
        raise InputError(
            f"in evidence.regions, {name} means our own region and catalog; give yours another "
            f"name, such as {name.title()} or my_{name}"
        )


def studied_boxes(config: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """For each own region: its `box`, and the `first_epoch` of its earliest history."""
    return {
        region: {
            "box": region_box(config, region).edges,
            "first_epoch": parse_epoch(training_months(config, region, 1)[0])
            - config["index"]["history_epochs"],
        }
        for region in own_regions(config)
    }


def training_months(config: Mapping[str, Any], region: str, count: int) -> list[str]:
    """All that the config names; or else the first `count` that the catalog offers."""
    if named := config["evidence"]["training_months"].get(region):
        return [month_label(epoch) for epoch in sorted(set(map(parse_epoch, named)))]
    cure = f"name them under evidence.training_months.{region}"
    if service_url(config["catalog"]):
        raise InputError(f"training months cannot be chosen before the download; {cure}")
    from gprl.catalog.load import load_catalog
    from gprl.studies.own_design import first_months_above, months_with_history

    catalog = load_catalog(config["catalog"], config["catalog_options"])
    box, threshold = region_box(config, region), config["cost"]["threshold"]
    usable = months_with_history(catalog, box, config["index"]["history_epochs"])
    if not (months := first_months_above(catalog, box, usable, threshold)):
        raise InputError(
            f"{region} has no month with a whole history and an earthquake above M{threshold:g}; "
            "lower cost.threshold or index.history_epochs, or let `gprl init --catalog` choose them"
        )
    return [*map(month_label, months[:count])]


def first_rules(config: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Each own region's first rule as an entry of `experiments`, tested on the next such month.

    The report's pictures of the method follow that rule.
    """
    entries = []
    for region in own_regions(config):
        with naming("evidence"):
            first, *later = training_months(config, region, 2)
        test = {"region": region, "target": later[0] if later else parse_epoch(first) + 1}
        entry = {"name": region, "train": {"region": region, "target": first}, "tests": [test]}
        entries.append(entry | {"training": config["evidence"]["training"]})
    return entries
