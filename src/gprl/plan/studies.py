"""The rows of the table of rules that come from the config's `seeds`, `ablations` and `frames`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from gprl.core.errors import InputError
from gprl.core.months import month_label, parse_epoch
from gprl.core.schema import merged
from gprl.plan.experiments import make_row
from gprl.studies.rule_table import TRAINED_ONCE, RuleRow
from gprl.training.settings import SEARCH_SIZES

Entry = Mapping[str, Any]  # an experiment, as the config has it


def seed_rows(entry: Entry, own: RuleRow, config: Mapping[str, Any]) -> Iterator[RuleRow]:
    """An experiment again with further seeds, which count on from that of its `own` row."""
    count, first = config["seeds"]["count"], own.setup.training.seed + 1
    if config["quick"]:
        count = min(count, config["quick_training"]["seeds"])
    search = config["seeds"]["search"] or own.setup.training.search
    row = replace(make_row(with_search(entry, config, search), config), controlled=own.controlled)
    return (_seeded(row, "seeds", seed) for seed in range(first, first + count))


def ablation_rows(base: Entry, config: Mapping[str, Any]) -> Iterator[RuleRow]:
    """Each change to the base experiment, with each seed, tested on some later months too."""
    settings, start = config["ablations"], parse_epoch(base["train"]["target"])
    later = [{**base["train"], "target": start + 1 + n} for n in range(settings["later_months"])]
    size = {key: settings[key] for key in ("population", "generations")}
    shared = {"training": size, "tests": [*base.get("tests", []), *later]}
    base = merged(with_search(base, config, settings["search"]), shared)
    for ablation in settings["variants"]:
        row = replace(make_row(merged(base, ablation), config), prior=None)
        yield from (_seeded(row, "ablations", seed) for seed in settings["seeds"])


def has_many_frames(entry: Entry) -> bool:
    return "targets" in entry.get("train", {})


def frame_rows(entry: Entry, config: Mapping[str, Any]) -> list[RuleRow]:
    """A rule for each month of a range, tested on the next; then the first, tested on them all."""
    if not has_many_frames(entry) or "target" in entry["train"] or {"tests", "prior"} & set(entry):
        raise InputError(
            "a run of frames needs `train: {region: NAME, targets: [FIRST, LAST]}`. Each month is "
            "tested on the next, so it takes no `target`, `tests` or `prior`"
        )
    first, last = map(parse_epoch, entry["train"]["targets"])
    if first > last:
        raise InputError("`targets` is inverted; write it as [first month, last month]")
    single = {key: value for key, value in entry.items() if key != "afresh"}
    row = make_row(
        single | {"train": {"region": entry["train"]["region"], "target": first}}, config
    )
    assert row.train
    # They are one batch at any size, as only the catalog can tell which months can be trained on.
    folder = f"frames/{row.experiment}"
    months = [row.train.at(target) for target in range(first, last + 2)]
    row = replace(row, batch=folder)
    ids = [f"{folder}/{month_label(month.target)}" for month in months[:-1]]
    priors = [None] * len(ids) if entry.get("afresh") else [None, *ids[:-1]]
    monthly = [
        replace(row, id=name, train=month, tests=(following,), prior=prior)
        for name, month, following, prior in zip(ids, months, months[1:], priors, strict=False)
    ]
    once = replace(row, id=f"{folder}/{TRAINED_ONCE}", train=None, tests=tuple(months[1:]))
    return [*monthly, once]


def _seeded(row: RuleRow, study: str, seed: int) -> RuleRow:
    """The row with another seed. It is scored on its training frame too."""
    batch = f"{study}/{row.experiment}"
    row = row.with_seed(seed, f"{batch}/seed_{seed}").batched(batch)
    return replace(row, tests=tuple(row.frames.values()))


def with_search(entry: Entry, config: Mapping[str, Any], search: str) -> dict[str, Any]:
    """An entry under another search. Sizes chosen for its own search do not carry over."""
    if search == (config["training"] | entry.get("training", {}))["search"]:
        return dict(entry)
    return merged(entry, {"training": {"search": search, **dict.fromkeys(SEARCH_SIZES[search])}})
