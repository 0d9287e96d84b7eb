"""`gprl verify`, under the name that earlier releases document."""

from gprl.cli.main import main

main(["verify"])
