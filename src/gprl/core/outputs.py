"""Checks of where a command will write: whose files are there, and what a file's name promises."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from gprl.core.errors import InputError
from gprl.core.storage import PathLike

OTHER_FOLDER = "move it away, or choose another folder"

# What every release has written into its files of each type, near their start or end.
_MARKS = {
    ".html": rb"Made by gprl",
    ".dat": rb"^# Research output, not an earthquake warning",
    ".txt": rb"The (report is|results are in) results/|^We\s+tested\s+the\s+Glass-Box",
    ".json": rb'"format": "gprl\.',
    ".png": rb"Creator\0gprl|made_from",
    ".parquet": rb'"format": "gprl\.',
    ".pdf": rb"/Creator \(gprl",
}
_END_BYTES = 65536
# Endings that promise a format. Any other, or none, may stand for whatever we write.
_FORMATS = {
    "Parquet": ".parquet",
    "JSON": ".json",
    "text": ".csv .dat .tsv .txt",
    "other": ".bz2 .geojson .gif .gz .h5 .htm .html .jpeg .jpg .nc .npy .pdf .png .svg .tif .tiff "
    ".webp .xls .xlsx .xml .xz .yaml .zip",
}


def check_ending(path: PathLike, written_as: str, ending: str) -> None:
    """Refuse a name such as `next.png` for a file that is `written_as` Parquet, JSON or text."""
    given = Path(path).suffix.lower()
    if any(given in each.split() for name, each in _FORMATS.items() if name != written_as):
        raise InputError(
            f"{path} would hold {written_as}, which a name in {given} does not promise; "
            f"name it {Path(path).with_suffix(ending)}"
        )


def check_replaceable(
    paths: Iterable[Path], cure: str, columns: Sequence[str] | None = None
) -> None:
    """Refuse if any of `paths` exists and gprl did not write it.

    A table has no room for a mark. It is ours if it ends with the last of `columns` and has no
    others but those of a user's rivals, as an earlier release may have had fewer. Where none are
    given, it must have the columns that name a catalog and mark a quick run or a verdict.
    """
    existing = [path for path in paths if path.exists()]
    unmarked = [path for path in existing if not _is_marked(path, columns)]
    for path in unmarked:
        # Pictures from earlier releases have no mark of their own, but lie beside files that do.
        is_picture = path.suffix in (".png", ".pdf") and b"Matplotlib" in _ends(path)
        if not (is_picture and len(unmarked) < len(existing)):
            raise InputError(f"{path} was not written by gprl, and would be replaced; {cure}")


def _is_marked(path: Path, columns: Sequence[str] | None) -> bool:
    content = _ends(path)
    if path.suffix != ".csv":
        return path.suffix in _MARKS and bool(re.search(_MARKS[path.suffix], content))
    header = next(csv.reader(content.decode(errors="replace").splitlines()[:1]), [])
    if columns is not None:
        others = [name for name in header if name not in columns and not name.startswith("rival_")]
        return header[-1:] == [columns[-1]] and not others
    return "catalog" in header and ("quick" in header or "verdict" in header)


def _ends(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        start, size = file.read(_END_BYTES), path.stat().st_size
        # Parquet's metadata may be long. Its last 8 bytes are that length, and then "PAR1".
        file.seek(max(0, size - 8))
        last = file.read()
        footer = int.from_bytes(last[:4], "little") if last.endswith(b"PAR1") else 0
        file.seek(max(len(start), size - footer - _END_BYTES))
        return start + file.read()
