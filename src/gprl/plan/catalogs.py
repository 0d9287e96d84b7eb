"""The catalogs that the first stage can read, by the names of their folders."""

from functools import cache

from gprl.catalog.info import BUNDLED
from gprl.catalog.sources import CatalogRequest, folder_name
from gprl.catalog.world import WORLD
from gprl.core.config import default_config
from gprl.plan.build import Plan
from gprl.studies.regions import STUDY_REGIONS, region_folder


@cache
def catalog_requests(plan: Plan) -> dict[str, CatalogRequest]:
    """The studies' own are read with the default options, whatever the user's files need."""
    plain = default_config()["catalog_options"]
    requests = {BUNDLED: CatalogRequest(BUNDLED, plain), WORLD: CatalogRequest(WORLD, plain, WORLD)}
    for name, region in STUDY_REGIONS.items():
        requests[region_folder(name)] = CatalogRequest(WORLD, plain, name, region.edges)
    others = [each.get("catalog") for each in plan.config["ablations"]["variants"]]
    options = plan.config["catalog_options"]
    for source in filter(None, [*others, plan.config["evidence"]["newer_world"]]):
        requests.setdefault(folder_name({"catalog": source}), CatalogRequest(source, options))
    for folder, source in plan.catalogs.items():
        requests[folder] = CatalogRequest(source, options)
    return requests
