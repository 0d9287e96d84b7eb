"""Make what `floatcsep run config.yml` needs to run offline: its catalog, and the model's folder.

Run it again if this folder moves.
"""

import sys
import venv
from pathlib import Path

from floatcsep.infrastructure.environments import VenvManager

import gprl

HERE = Path(__file__).resolve().parent


def write_catalog(path: Path) -> None:
    """The bundled catalog, in pyCSEP's format."""
    events = gprl.load_catalog("bundled").events
    table = events.assign(
        lon=events["longitude"],
        lat=events["latitude"],
        time_string=events["time"].dt.strftime("%Y-%m-%dT%H:%M:%S.%f"),
        catalog_id=0,
        event_id=events.index,
    )
    columns = ["lon", "lat", "mag", "time_string", "depth", "catalog_id", "event_id"]
    table[columns].to_csv(path, index=False)


def make_environment(model: Path) -> None:
    """Give the model an environment that holds only a link to the `gprl` already installed.

    If floatCSEP found none, it would make one and download everything again.
    """
    environment = Path(VenvManager("gprl", str(model)).env_path)
    venv.create(environment, symlinks=True, clear=True)
    (environment / "bin/gprl").symlink_to(Path(sys.executable).with_name("gprl"))


if __name__ == "__main__":
    write_catalog(HERE / "bundled_comcat.csv")
    make_environment(HERE / "model")
