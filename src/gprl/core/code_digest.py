"""A digest of the code that a step runs, found by following its imports.

Snakemake notices an edit to a script, but not to what the script imports. So each rule has this
digest in its `params`.
"""

import ast
import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from gprl.core.storage import PACKAGE, digest

# These give messages, refusals or stamps, but never a number of a result. So an edit to one of
# them, or to what only they import, reruns nothing.
_NO_BEARING = {
    PACKAGE / name
    for name in (
        "__init__.py",
        "catalog/download/fetch.py",
        "core/code_digest.py",
        "core/errors.py",
        "core/fingerprints.py",
        "core/machine.py",
        "core/version.py",
        "plan/jobs.py",
        "rule/scale.py",
    )
}
# Hidden files, caches, the wheel's copy of the workflow, and editors' backups.
_NOT_SOURCE = re.compile(r"(^|/)(\.|__pycache__|_workflow)|~$")


@cache
def code_digest(*starts: Path) -> str:
    """It changes with the meaning of any of their `files_used`, but not with their comments."""
    files = {file for start in starts for file in files_used(start)}
    return digest(sorted(_read(file)[0] for file in files))[:16]


def files_used(start: Path) -> set[Path]:
    """A Python file, and all the package's modules and data that it names, however indirectly."""
    used, pending = set(), [start]
    while pending:
        if (file := pending.pop()) not in used and file not in _NO_BEARING:
            used.add(file)
            pending += _read(file)[1]
    return used


@cache
def _read(file: Path) -> tuple[str, set[Path]]:
    """A file's own digest, and the files that it names."""
    content, named = file.read_bytes(), set()
    if file.suffix == ".py":
        parts = list(_meaning(ast.parse(content, file)))
        named = {each for part in parts if isinstance(part, ast.AST) for each in _named_by(part)}
        words = (type(part).__name__ if isinstance(part, ast.AST) else repr(part) for part in parts)
        content = " ".join(words).encode()
    return hashlib.sha256(content).hexdigest(), named


def _meaning(tree: ast.AST) -> Iterator[Any]:
    """A tree's nodes and values, without its docstrings and its imports for type checkers.

    `ast.dump` would differ between versions of Python, which add fields that are usually empty.
    """
    pending: list[Any] = [tree]
    while pending:
        match part := pending.pop():
            case ast.Expr(value=ast.Constant()):
                pass
            case ast.If(test=ast.Name(id="TYPE_CHECKING")):
                pending += part.orelse
            case ast.AST():
                yield part
                for name, value in ast.iter_fields(part):
                    if value is not None and value != []:
                        pending += [value, name]
            case list():
                pending += ["]", *part]
            case _:
                yield part


def _named_by(node: ast.AST) -> Iterator[Path]:
    """Code names a file by an import, by a module's name in a string, or as PACKAGE / "path"."""
    match node:
        case ast.Import(names=names):
            yield from (file for each in names for file in _module_files(each.name))
        case ast.ImportFrom(module=str(module), names=names):
            yield from (file for each in names for file in _module_files(f"{module}.{each.name}"))
        case ast.Constant(value=str(text)) if found := re.match(r"gprl((\.\w+)+)", text):
            yield from _module_files(found[0])
            yield from _files_at(PACKAGE.joinpath(*found[1].split(".")))
        case ast.BinOp(left=ast.Name(id="PACKAGE"), right=ast.Constant(value=str(path))):
            yield from _files_at(PACKAGE / path)


@cache
def _module_files(dotted: str) -> list[Path]:
    """The files that run when this module, or this member of a module, is imported."""
    top, *names = dotted.split(".")
    places = [PACKAGE.joinpath(*names[: n + 1]) for n in range(len(names))] if top == "gprl" else []
    files = (file for place in places for file in (place.with_suffix(".py"), place / "__init__.py"))
    return list(filter(Path.is_file, files))


def _files_at(path: Path) -> Iterator[Path]:
    """A file, or all that are in a folder."""
    for file in [path, *path.rglob("*")]:
        if file.is_file() and not _NOT_SOURCE.search(file.relative_to(PACKAGE).as_posix()):
            yield file
