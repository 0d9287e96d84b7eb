"""JSON and YAML that may be malformed, or far larger in memory than on disk."""

import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from gprl.core.errors import InputError

MAX_DEPTH = 50
MAX_YAML_CHARACTERS = 1_000_000

_FAST_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def check_nesting(name: object, value: Any, most_values: float = math.inf) -> None:
    """Refuse lists and mappings that would exhaust the stack or memory of code that walks them."""
    level, count = [value], 0
    for _ in range(MAX_DEPTH + 1):
        groups = [item for item in level if isinstance(item, dict | list | tuple)]
        if not groups:
            return
        if (count := count + sum(map(len, groups))) > most_values:
            raise InputError(f"{name} holds over {most_values:,} values; use fewer YAML aliases")
        level = [
            item
            for group in groups
            for item in (group.values() if isinstance(group, Mapping) else group)
        ]
    raise _too_deep(name)


def parse_json(name: object, text: str | bytes) -> Any:
    """`json.loads`, with an InputError for deep nesting. Other faults stay its ValueError."""
    try:
        value = json.loads(text)
    except RecursionError:
        raise _too_deep(name) from None
    check_nesting(name, value)
    return value


def read_yaml(path: Path, loader: Any = _FAST_LOADER) -> Any:
    text = read_small_text(path)

    class Loader(loader):
        def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
            """PyYAML gives no line for a value that it cannot convert, such as 2018-02-30."""
            try:
                return super().construct_object(node, deep)
            except (ValueError, LookupError, AttributeError):
                is_date = node.tag.endswith(":timestamp")
                cure = "write a month as 2019-07" if is_date else "correct it, or put it in quotes"
                raise InputError(
                    f"{path}, line {node.start_mark.line + 1}: YAML cannot read this "
                    f"{'date' if is_date else 'value'}; {cure}"
                ) from None

    try:
        _check_events(path, yaml.parse(text, loader))
        value = yaml.load(text, Loader)
    except yaml.YAMLError as error:
        raise InputError(f"{path}, {_explain(error, text)}") from None
    check_nesting(path, value, MAX_YAML_CHARACTERS)
    return value


def read_small_text(path: Path) -> str:
    """A file of settings."""
    if path.stat().st_size > MAX_YAML_CHARACTERS:
        raise InputError(f"{path} is over {MAX_YAML_CHARACTERS:,} bytes; is it a file of settings?")
    content = path.read_bytes()
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: this is not UTF-8 text; save it as UTF-8") from None


def _check_events(path: Path, events: Iterable[Any]) -> None:
    """Measure a document as if each alias were written out, before anything is built from it."""
    total = 0
    sizes: dict[str, int] = {}  # of what each anchor stands for
    unclosed: list[tuple[str, int]] = []  # each list's or mapping's anchor, and the total before it
    for event in events:
        if isinstance(event, yaml.CollectionStartEvent):
            unclosed.append((str(event.anchor), total))
            total += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = unclosed.pop()
            sizes[anchor] = total - before
        elif isinstance(event, yaml.ScalarEvent):
            sizes[str(event.anchor)] = size = max(1, len(event.value))
            total += size
        elif isinstance(event, yaml.AliasEvent):
            total += sizes.get(str(event.anchor), 0)
        where = f"{path}, line {event.start_mark.line + 1}"
        if len(unclosed) > MAX_DEPTH:
            raise _too_deep(where)
        if total > MAX_YAML_CHARACTERS:
            raise InputError(
                f"{where}: the aliases expand to over {MAX_YAML_CHARACTERS:,} characters; "
                "use fewer aliases inside aliases"
            )


def _explain(error: Any, text: str) -> str:
    if isinstance(error, yaml.reader.ReaderError):
        number = text.count("\n", 0, error.position) + 1
        return f"line {number}: there is a control character; remove it, or save the file as UTF-8"
    mark = error.problem_mark
    if text[mark.index : mark.index + 1] == "\t":
        return f"line {mark.line + 1}: YAML allows no tab here; replace it with spaces"
    fault = error.problem[:100]
    if error.context_mark and error.context_mark.line != mark.line:
        fault += f", in what starts on line {error.context_mark.line + 1}"
    return (
        f"line {mark.line + 1}: not valid YAML ({fault}); "
        "check the indentation, colons, brackets and quotes"
    )


def _too_deep(name: object) -> InputError:
    return InputError(
        f"{name} is nested over {MAX_DEPTH} levels deep; check that it is the right file, and whole"
    )
