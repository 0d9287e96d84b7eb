"""From an entry of the config's `experiments` to its row in the table of rules."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any

from gprl.catalog.sources import folder_name, service_url
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.machine import require_plannable
from gprl.core.months import parse_epoch
from gprl.core.schema import merged
from gprl.index.settings import IndexSettings
from gprl.rule.files import PUBLISHED, load_rule, trained_quickly, with_settings
from gprl.studies.rule_table import NamedFrame, RuleRow
from gprl.training.settings import TrainingSetup

SECTIONS = ("index", "shape", "cost", "training")
COARSER_GRID = "use a larger step (index.step) or a smaller region"


@contextmanager
def naming(where: str) -> Iterator[None]:
    """Say which part of the config a fault is in."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def region_box(config: Mapping[str, Any], region: str) -> Box:
    if region not in config["regions"]:
        known = ", ".join(config["regions"])
        raise InputError(f"there is no region {region}; add it to `regions`, or use one of {known}")
    with naming(f"region {region}"):
        return Box.parse(config["regions"][region])


def make_row(entry: Mapping[str, Any], config: Mapping[str, Any]) -> RuleRow:
    if ("rule" in entry) == ("train" in entry):
        raise InputError("give either `train` or `rule`")
    if "afresh" in entry or ("train" in entry and set(entry["train"]) != {"region", "target"}):
        raise InputError("give `train` one `target`, or `targets`; only those can be `afresh`")
    catalog = folder_name({**config, **entry})
    if catalog != folder_name(config) and service_url(entry["catalog"]):
        raise InputError(
            "only the run's own catalog is downloaded; save this one with `gprl catalog`"
        )
    changes = {section: entry.get(section, {}) for section in SECTIONS}
    sections = merged({section: config[section] for section in SECTIONS}, changes)
    if "rule" in entry:
        if not entry.get("tests") or "prior" in entry or "training" in entry:
            raise InputError("a stored `rule` needs `tests`, and takes no `prior` or `training`")
        sections = _sections_of_stored_rule(entry["rule"], config, changes)
    settings, setup = (
        IndexSettings.from_mapping(sections["index"]),
        TrainingSetup.from_mapping(sections),
    )
    # A user's field gets its file's checksum, so that an edit to the file trains the rule again.
    fields = tuple(field.checked() for field in setup.shape.used_fields.values())
    setup = replace(setup, shape=replace(setup.shape, fields=fields))
    if config["quick"]:
        caps = {
            key: min(cap, getattr(setup.training, key))
            for key, cap in config["quick_training"].items()
            if key != "seeds"
        }
        setup = replace(setup, training=replace(setup.training, **caps), quick=True)

    def named_frame(where: Mapping[str, Any]) -> NamedFrame:
        box = region_box(config, where["region"])
        return NamedFrame(
            where["region"], settings.frame(box, parse_epoch(where["target"])), settings
        )

    train = named_frame(entry["train"]) if "train" in entry else None
    tests = tuple(map(named_frame, entry.get("tests", [])))
    for named in filter(None, (train, *tests)):
        work = f"a grid of {named.grid.size:,} cells"
        require_plannable(settings.memory_bytes(named.grid), work, COARSER_GRID)
    if train:
        work = f"training {setup.training.population:,} organisms on {train.grid.size:,} cells"
        cure = "lower the population, or use a larger index.step"
        require_plannable(setup.memory_bytes(settings, train.grid), work, cure)
    prior = f"rules/{entry['prior']}" if "prior" in entry else None
    return RuleRow(f"rules/{entry['name']}", catalog, setup, train, tests, prior, entry.get("rule"))


def _sections_of_stored_rule(
    source: str, config: Mapping[str, Any], changes: Mapping[str, Any]
) -> dict[str, Any]:
    """A rule file keeps its own settings. Table S2 keeps its links and follows the config."""
    rule = load_rule(source)
    if source == PUBLISHED:
        links = {"spatial_km", "temporal_epochs", "index_link", "combination", "vorticity_type"}
        links |= {"factors", "fields"}
        general = {
            section: {key: value for key, value in config[section].items() if key not in links}
            for section in SECTIONS
        }
        changes = merged(general, changes)
    rule = with_settings(rule, changes)
    sections = {section: asdict(getattr(rule, section)) for section in ("index", "shape", "cost")}
    return {**sections, "quick": trained_quickly(source)}
