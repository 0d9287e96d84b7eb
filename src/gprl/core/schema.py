"""Settings checked against a JSON schema, with the first fault named in one line."""

import datetime
import difflib
import math
import reprlib
from collections.abc import Mapping
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator, FormatChecker, ValidationError

from gprl.core.documents import MAX_YAML_CHARACTERS, check_nesting, read_yaml
from gprl.core.errors import InputError, name_of
from gprl.core.months import parse_epoch
from gprl.core.storage import PACKAGE

_FORMATS = FormatChecker(formats=[])


@_FORMATS.checks("month", raises=InputError)
def _is_month(value: Any) -> bool:
    if isinstance(value, str | int):  # the schema's `type` judges anything else
        parse_epoch(value)
    return True


@cache
def config_schema() -> dict[str, Any]:
    """The package's schema files as one, with each `$ref` replaced by its section."""
    sections: dict[str, Any] = {}
    for path in sorted((PACKAGE / "schemas").glob("*.schema.yaml")):
        sections |= read_yaml(path)["properties"]

    def resolved(part: Any) -> Any:
        if not isinstance(part, dict):
            return part
        if "$ref" in part:
            return sections[part["$ref"].removeprefix("#/properties/")]
        return {key: resolved(value) for key, value in part.items()}

    return {"type": "object", "additionalProperties": False, "properties": resolved(sections)}


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`base` with `changes`: mappings merge key by key, and lists are replaced whole."""
    result = dict(base)
    for key, value in changes.items():
        nested = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        result[key] = merged(base[key], value) if nested else value
    return result


def check_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Any part of a config, checked, with each value in the type that the schema gives it."""
    schema = config_schema()
    check_nesting("the config", settings, MAX_YAML_CHARACTERS)
    typed = _typed(settings, schema)
    errors = list(Draft202012Validator(schema, format_checker=_FORMATS).iter_errors(typed))
    if errors:
        # A misspelt key also makes the right one missing, and the misspelling is the cause.
        raise InputError(_explain(min(errors, key=lambda e: e.validator != "additionalProperties")))
    return dict(typed)


def _typed(value: Any, schema: Any) -> Any:
    """Snakemake's --config turns nested numbers into text, and YAML does so to 1e5."""
    if not isinstance(schema, dict):
        return value
    if isinstance(value, Mapping):
        known, other = schema.get("properties", {}), schema.get("additionalProperties")
        return {str(key): _typed(item, known.get(key, other)) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_typed(item, schema.get("items")) for item in value]
    if isinstance(value, datetime.date):  # YAML's reading of 2018-10-25
        return str(value)
    types = schema.get("type", [])
    if isinstance(value, str):
        if "boolean" in types and value.lower() in ("true", "false"):
            return value.lower() == "true"
        if "null" in types and value.lower() == "null":
            return None
    if isinstance(value, str | float) and ("number" in types or "integer" in types):
        try:
            number = float(value)
        except ValueError:
            return value
        if not math.isfinite(number):
            return str(value)
        return int(number) if number.is_integer() else number
    return value


def _explain(error: ValidationError) -> str:
    path = "".join(map(_path_step, error.absolute_path))
    schema: Any = error.schema
    if error.validator == "additionalProperties":
        known = list(schema["properties"])
        unknown = next(key for key in error.instance if key not in known)
        close = difflib.get_close_matches(unknown, known, n=1)
        cure = f"did you mean {close[0]}?" if close else f"the keys there are {', '.join(known)}"
        return f"unknown setting {(path + _path_step(unknown))[1:]}; {cure}"
    key, bracket, position = path[1:].partition("[")
    subject = name_of(key) if name_of(key) != key else f"setting {key}{bracket}{position}"
    if error.validator == "format":
        return f"{subject}: {error.cause}"
    shown = _clipped(reprlib.repr(error.instance))
    fault = error.message.replace(repr(error.instance), shown)
    if error.validator in ("pattern", "anyOf") or len(fault) > 200:
        fault = f"{shown} is not valid"
    if (
        error.validator == "type"
        and "string" in schema["type"]
        and isinstance(error.instance, int | float)
    ):
        fault += '; YAML reads a name like 2019_07 as a number, so put it in quotes, as "2019_07"'
    hint = f" ({schema['description'].rstrip('.')})" if "description" in schema else ""
    return f"{subject}: {fault}{hint}"


def _path_step(key: str | int) -> str:
    return f"[{key}]" if isinstance(key, int) else f".{_clipped(key)}"


def _clipped(text: str) -> str:
    """Short enough for a message of one line."""
    text = " ".join(text.splitlines())
    return text if len(text) <= 60 else f"{text[:57]}..."
