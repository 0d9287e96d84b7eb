"""The rows of the table of rules that change one thing in a study, and test it again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gprl.catalog.sources import folder_name
from gprl.core.errors import InputError
from gprl.core.schema import merged
from gprl.index.settings import AUTO
from gprl.plan.evidence import own_region_rows
from gprl.plan.experiments import naming
from gprl.plan.own_regions import own_regions
from gprl.plan.studies import with_search
from gprl.studies.evidence.design import DEFAULT, VARIANTS
from gprl.studies.rule_table import RuleRow


def variant_rows(
    variants: Sequence[Mapping[str, Any]], config: Mapping[str, Any]
) -> Iterator[RuleRow]:
    """Each variant on the study's months and seeds, and on its targets."""
    for variant in variants:
        labels = {"test": VARIANTS, "variant": variant["name"], "controlled": True}
        labels |= {"judged_on": folder_name(config), "judged_above": config["cost"]["threshold"]}
        for region in own_regions(config):
            entry = _changed(variant, config) | {"name": f"{variant['name']}-{region}"}
            with naming(f"variant {variant['name']}"):
                rows = list(own_region_rows(entry, region, config, DEFAULT, VARIANTS))
                _check_fields(variant, rows[0])
            yield from (replace(row, **labels) for row in rows if not row.variant)


def _check_fields(variant: Mapping[str, Any], row: RuleRow) -> None:
    """An idea that was never used would be reported as no help."""
    for field in variant.get("shape", {}).get("fields", []):
        if field["name"] not in row.setup.shape.factors:
            raise InputError(
                f"the field {field['name']} would not be used; add it to shape.factors"
            )


def _changed(variant: Mapping[str, Any], config: Mapping[str, Any]) -> dict[str, Any]:
    """The study's settings with the variant's, as an entry of `experiments`."""
    study = {"training": config["evidence"]["training"]}
    if search := variant.get("training", {}).get("search"):
        study = with_search(study, config, search)
    if "catalog" in variant or "smallest_magnitude" in variant.get("index", {}):
        study["index"] = {"events_per_epoch": AUTO}  # the study's scale suits only its own events
    return merged(study, variant)
