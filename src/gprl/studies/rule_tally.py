"""A rule's alarm cells, entered in the alarm test's record."""

from gprl.core.grid import Grid
from gprl.core.sphere import Places
from gprl.judging.sized_alarms import SizedAlarms
from gprl.judging.trial import Tally
from gprl.prediction.many_months import alarms_on_map
from gprl.rule.cost import Alarms


def add_cells(tally: Tally, epoch: int, alarms: Alarms, grid: Grid) -> None:
    longitude, latitude, depth = (axis[alarms.cells] for axis in grid.centres)
    sized = SizedAlarms(Places(longitude, latitude), depth, alarms.magnitudes)
    tally.add(epoch, alarms_on_map(alarms, grid), sized)
